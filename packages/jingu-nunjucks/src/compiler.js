module.exports = require("../index.cjs").compiler;

// Never runs. It tells Node which names an ES module can import.
0 && (module.exports = { Compiler, compile });
