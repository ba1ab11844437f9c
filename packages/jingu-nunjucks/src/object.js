const { Loader } = require("../index.cjs");

// A loader has all that these have: `init`, `extend` and events.
const Obj = Loader.extend({});
const EmitterObj = Loader.extend({});

module.exports = { Obj, EmitterObj };
