import '@cutover/config/evaluator';
