import { answerSurvey } from '@cutover/recipe/host';
import { type PluginHookRun, runPluginHook } from '../plugins/hook.js';

const [run] = process.argv.slice(2);
if (run === undefined) answerSurvey();
else process.exit(await runPluginHook(JSON.parse(run) as PluginHookRun));
