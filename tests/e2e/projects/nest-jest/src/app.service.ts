import { Injectable } from '@nestjs/common';
import { exercise } from './core/exercise';

@Injectable()
export class AppService {
  async report(): Promise<Record<string, unknown>> {
    const trace = await exercise();
    console.log(`TRACE ${JSON.stringify(trace)}`);
    return trace;
  }
}
