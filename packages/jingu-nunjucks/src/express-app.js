module.exports = (env, app) => env.express(app);
