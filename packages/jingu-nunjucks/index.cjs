// A plain object, as Nunjucks gives: tests and plugins replace its members.
module.exports = { ...require("jingu/nunjucks").default };
