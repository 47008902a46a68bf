import { java, springYaml } from './quoting.ts';
import { atPath, listenerOf, openTheApp, run, type Recipe, type Step } from './recipe.ts';

const SETTINGS = 'src/main/resources/application.yaml';

function dependency(starter: string): Step {
  return {
    title: 'Add to the pom.xml of a Spring Boot 4.2 web project',
    code: `<dependency>
  <groupId>org.springframework.boot</groupId>
  <artifactId>spring-boot-starter-security-oauth2-${starter}</artifactId>
</dependency>`,
  };
}

const HOME = `package com.example.demo;

import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class Home {
  @GetMapping(path = "/", produces = "text/plain")
  String home(@AuthenticationPrincipal OidcUser user) {
    return "Signed in as " + user.getEmail();
  }
}`;

export const springWebApp: Recipe = {
  id: 'spring',
  label: 'Spring Security',
  redirectUri: atPath('/login/oauth2/code/grantlog'),
  outcome: openTheApp,
  steps(values) {
    const code = `server.port: ${listenerOf(values.redirectUri).port}
spring.security.oauth2.client:
  provider.grantlog:
    issuer-uri: ${springYaml(values.issuer)}
  registration.grantlog:
    client-id: ${springYaml(values.clientId)}
    client-secret: \${CLIENT_SECRET}
    scope: ${springYaml(values.scopes.join(','))}`;
    return [
      dependency('client'),
      { title: SETTINGS, code },
      { title: 'Home.java', code: HOME },
      run(values, 'mvn spring-boot:run'),
    ];
  },
};

export const springApi: Recipe = {
  id: 'spring-api',
  label: 'Spring API',
  outcome: () =>
    'Every path on port 8081 then needs a JWT for this audience. A scope is the authority SCOPE_<name>, for @PreAuthorize.',
  steps({ issuer, audience }) {
    const settings = `server.port: 8081
spring.security.oauth2.resourceserver.jwt:
  issuer-uri: ${springYaml(issuer)}
  audiences: ${springYaml(audience)}`;
    const decoder = `package com.example.demo;

import org.springframework.context.annotation.*;
import org.springframework.security.oauth2.jwt.*;

@Configuration
class AccessTokens {
  @Bean
  JwtDecoder decoder() {
    var issuer = ${java(issuer)};
    var decoder = NimbusJwtDecoder.withIssuerLocation(issuer).build();
    decoder.setJwtValidator(JwtValidators.createAtJwtValidator()
        .issuer(issuer).audience(${java(audience)}).build());
    return decoder;
  }
}`;
    return [
      dependency('resource-server'),
      { title: SETTINGS, code: settings },
      { title: 'AccessTokens.java', code: decoder },
      { title: 'Run', code: 'mvn spring-boot:run' },
    ];
  },
};
