import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { fileURLToPath } from 'node:url';
import { NATIVE_MODULES } from './scripts/build/node.js';

const inProject = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  main: {
    build: {
      outDir: inProject('out/main'),
      rolldownOptions: {
        input: { main: inProject('electron/shell/main.ts') },
        external: NATIVE_MODULES,
      },
    },
  },
  renderer: {
    root: inProject('renderer'),
    plugins: [vue({ features: { optionsAPI: false } })],
    build: {
      outDir: inProject('out/renderer'),
      // Phones load this page too, and their browsers are older than Electron's.
      target: 'es2022',
      cssTarget: ['chrome114', 'safari17', 'firefox125'],
      minify: true,
      // The content security policy allows files of the host's, but no data: URLs.
      assetsInlineLimit: 0,
      rolldownOptions: { input: inProject('renderer/index.html'), checks: { bundlerTimings: false } },
    },
  },
});
