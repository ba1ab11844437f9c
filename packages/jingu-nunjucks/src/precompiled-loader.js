const { PrecompiledLoader } = require("../index.cjs");

module.exports = { PrecompiledLoader };
