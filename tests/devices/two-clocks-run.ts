import { simulate } from './two-clocks';

console.log(JSON.stringify(simulate(JSON.parse(process.argv[2]))));
