module.exports = require("../index.cjs").runtime;
