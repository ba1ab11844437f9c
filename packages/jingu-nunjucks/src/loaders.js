const { FileSystemLoader, NodeResolveLoader, PrecompiledLoader } = require("../index.cjs");

module.exports = { FileSystemLoader, NodeResolveLoader, PrecompiledLoader };
