const { precompile, precompileString } = require("../index.cjs");

module.exports = { precompile, precompileString };
