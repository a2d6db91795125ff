package dev.cloakroom.cli;

import dev.cloakroom.audit.AuditLog;
import dev.cloakroom.keys.SecretsManagerSource;
import dev.cloakroom.platform.Platform;
import dev.cloakroom.settings.Environment;
import dev.cloakroom.settings.PublicUrl;
import dev.cloakroom.store.DynamoStore;
import dev.cloakroom.wiring.Services;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.lambda.LambdaClient;
import software.amazon.awssdk.services.lambda.model.ListFunctionsResponse;
import software.amazon.awssdk.services.secretsmanager.SecretsManagerClient;

/** Finds a deployment by its logout function, whose environment names the table and the secrets. */
final class Deployments {
  private static final String HANDLER = "dev.cloakroom.functions.logout.LogoutHandler";

  private Deployments() {}

  /** The deployment's own services, with the operator's credentials. */
  static Services open(Optional<PublicUrl> site, Consumer<String> auditLines) {
    List<ListFunctionsResponse> pages;
    try (LambdaClient lambda = OperatorClients.build(LambdaClient.builder())) {
      pages = lambda.listFunctionsPaginator().stream().toList();
    }
    Platform platform = platformAsOf(pages.get(pages.size() - 1));
    platform.log().begin("operator", auditLines);
    Environment environment = choose(pages, site);
    return new Services(
        environment,
        new DynamoStore(OperatorClients.build(DynamoDbClient.builder()), environment.table()),
        new SecretsManagerSource(OperatorClients.build(SecretsManagerClient.builder())),
        platform);
  }

  private static Environment choose(List<ListFunctionsResponse> pages, Optional<PublicUrl> site) {
    List<Environment> all =
        pages.stream()
            .flatMap(page -> page.functions().stream())
            .filter(
                function -> function.handler() != null && function.handler().startsWith(HANDLER))
            .filter(
                function -> function.environment() != null && function.environment().hasVariables())
            .map(function -> new Environment(function.environment().variables()))
            .toList();
    List<Environment> matching =
        all.stream().filter(found -> site.map(found.publicUrl()::equals).orElse(true)).toList();
    if (matching.size() != 1) {
      throw new WrongInput(
          all.isEmpty()
              ? "This account and region have no Cloakroom. Check AWS_PROFILE and AWS_REGION."
              : "Give --site with one of "
                  + all.stream().map(found -> found.publicUrl().origin()).toList()
                  + ".");
    }
    return matching.get(0);
  }

  private static Platform platformAsOf(ListFunctionsResponse latest) {
    Platform local = Platform.system();
    Clock clock =
        AwsClock.of(local.clock(), latest.sdkHttpResponse().firstMatchingHeader("Date").orElse(""));
    return new Platform(clock, local.sleeper(), local.random(), new AuditLog(clock));
  }
}
