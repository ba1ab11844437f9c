module.exports = require("../index.cjs").parser;

// Never runs. It tells Node which names an ES module can import.
0 && (module.exports = { Parser, parse });
