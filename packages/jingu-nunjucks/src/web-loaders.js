const { PrecompiledLoader, WebLoader } = require("../index.cjs");

module.exports = { PrecompiledLoader, WebLoader };
