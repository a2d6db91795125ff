package dev.cloakroom.cli;

import java.time.Duration;
import software.amazon.awssdk.awscore.client.builder.AwsClientBuilder;

/** AWS clients with the operator's profile and region. */
final class OperatorClients {
  /** With its retries. By default the SDK would wait for minutes. */
  private static final Duration CALL_TIMEOUT = Duration.ofSeconds(30);

  private OperatorClients() {}

  static <B extends AwsClientBuilder<B, C>, C> C build(B builder) {
    return builder.overrideConfiguration(limits -> limits.apiCallTimeout(CALL_TIMEOUT)).build();
  }
}
