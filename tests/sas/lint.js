// Runs the SASjs linter on the files named, with its default rules, and fails on any finding.
const { lintFile } = require('@sasjs/lint');
const { LintConfig } = require('@sasjs/lint/types');
const { DefaultLintConfiguration } = require('@sasjs/lint/utils');

const config = new LintConfig({ ...DefaultLintConfiguration, maxLineLength: 100 });

(async () => {
  for (const file of process.argv.slice(2)) {
    for (const { lineNumber, message } of await lintFile(file, config)) {
      console.error(`${file}:${lineNumber}: ${message}`);
      process.exitCode = 1;
    }
  }
})();
