export { PluginError } from './errors.js';
export { createExec } from './exec.js';
export { findPlugins, type PluginSource } from './find.js';
export { runRecipeHook } from './hooks.js';
export { type Declarations, loadFailure, loadRecipe } from './load.js';
export { prepareRelease } from './release-folder.js';
export { answerSurvey, type PluginSurvey, surveyPlugin } from './survey.js';
