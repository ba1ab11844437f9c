const { Environment } = require("../index.cjs");

module.exports = () => ({ ...new Environment([]).globals });
