module.exports = require("../index.cjs").lexer;
