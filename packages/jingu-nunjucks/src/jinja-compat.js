module.exports = require("../index.cjs").installJinjaCompat;
