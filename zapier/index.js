module.exports = require('./dist/app.js').app;
