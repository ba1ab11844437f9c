module.exports = require("../index.cjs").Loader;
