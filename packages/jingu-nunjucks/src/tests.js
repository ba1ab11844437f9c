module.exports = require("../builtins.cjs")("tests", "addTest");
