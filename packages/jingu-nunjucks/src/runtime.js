module.exports = require("../index.cjs").runtime;

// Never runs. It tells Node which names an ES module can import.
0 &&
  (module.exports = {
    SafeString,
    copySafeness,
    inOperator,
    makeKeywordArgs,
    makeMacro,
    markSafe,
    memberLookup,
    numArgs,
    suppressValue,
  });
