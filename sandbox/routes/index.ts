import { campaignRoutes } from './campaigns';
import { identityRoutes } from './identities';
import { itemRoutes } from './items';
import { jobRoutes } from './jobs';
import { listRoutes } from './lists';
import { smsRoutes } from './sms';
import type { Routes } from './route';

export const ROUTES: Routes = {
  ...listRoutes,
  ...itemRoutes,
  ...campaignRoutes,
  ...jobRoutes,
  ...identityRoutes,
  ...smsRoutes,
};
