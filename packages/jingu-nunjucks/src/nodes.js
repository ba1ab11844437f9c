module.exports = require("../index.cjs").nodes;
