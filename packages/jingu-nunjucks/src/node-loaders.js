module.exports = require("./loaders.js");
