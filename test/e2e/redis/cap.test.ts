import { describeCap } from '../../support/cap-contract';
import { withSends } from '../../support/sends';
import { useBlockingRedis } from '../../support/with-redis';

const redis = useBlockingRedis();

describe.each(['n8n', 'zapier'])('At Most Once Every, in %s', (app) =>
  describeCap(() => {
    const world = withSends(app);
    world.host.redis = redis;
    return { world, fields: { shareWithAllSteps: true } };
  }),
);
