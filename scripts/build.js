// Builds everything into out/, or only the named steps: `npm run build -- kernels node`.
const STEPS = ['kernels', 'addon', 'node', 'app', 'notices'];

const wanted = process.argv.length > 2 ? process.argv.slice(2) : STEPS;
for (const step of wanted) {
  if (!STEPS.includes(step)) {
    console.error(`There is no build step "${step}". The steps are: ${STEPS.join(', ')}.`);
    process.exit(1);
  }
  const { build } = await import(`./build/${step}.js`);
  await build();
}
