// Prints how each kernel function stands compiled before any call. Needs --allow-natives-syntax.
import { createMemory, Heap } from '../../native-audio/engine/arena';
import { loadKernels } from '../../native-audio/kernels/load';

const isOptimised = new Function('target', 'return %IsTurboFanFunction(target)');
const kernels = loadKernels();
const heap = new Heap(createMemory(1), kernels);
const tiers = Object.keys(kernels).flatMap((kernel) =>
  Object.entries(heap.kernel(kernel))
    .filter(([, target]) => typeof target === 'function')
    .map(([name, target]) => [`${kernel}.${name}`, isOptimised(target) ? 'optimised' : 'not optimised']),
);
console.log(JSON.stringify(Object.fromEntries(tiers)));
