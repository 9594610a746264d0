// Imported first: otherwise zod tries eval as the schemas load, which the content security policy reports.
import { z } from 'zod';

z.config({ jitless: true });
