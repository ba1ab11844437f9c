const { Environment } = require("./index.cjs");

/** The built-in filters or tests. No environment reads this table, so a change to it throws. */
module.exports = function builtins(table, method) {
  function refuse(_, name) {
    throw new TypeError(`Jingu does not support changing '${name}' in nunjucks/src/${table}; call ${method}`);
  }
  return new Proxy({ ...new Environment([])[table] }, { set: refuse, defineProperty: refuse, deleteProperty: refuse });
};
