module.exports = require("../index.cjs").lib;
