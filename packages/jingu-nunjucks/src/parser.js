module.exports = require("../index.cjs").parser;
