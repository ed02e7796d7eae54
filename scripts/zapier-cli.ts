import { runMain } from './lib/shell';
import { stageApp } from './lib/zapier';

runMain(async () => (await stageApp()).cli(...process.argv.slice(2)));
