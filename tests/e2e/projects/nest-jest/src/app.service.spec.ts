import { Test } from '@nestjs/testing';
import { AppService } from './app.service';

it('the sites do their work', async () => {
  const app = await Test.createTestingModule({
    providers: [AppService],
  }).compile();
  expect(await app.get(AppService).report()).toMatchObject({
    calls: 2,
    starts: 1,
  });
});
