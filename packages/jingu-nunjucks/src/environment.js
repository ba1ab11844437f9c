const { Environment, Template } = require("../index.cjs");

module.exports = { Environment, Template };
