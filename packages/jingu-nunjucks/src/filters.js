module.exports = require("../builtins.cjs")("filters", "addFilter");
