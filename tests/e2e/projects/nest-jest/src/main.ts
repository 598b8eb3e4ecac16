import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AppService } from './app.service';

@Module({ providers: [AppService] })
class AppModule {}

void NestFactory.createApplicationContext(AppModule).then((app) =>
  app.get(AppService).report(),
);
