module.exports = require("../index.cjs").compiler;
