package io.github.authorizerequest.sample;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.filter.GenericFilterBean;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/**
 * Applications whose pages the browser tests read.
 */
final class MappedApplications {

	static final String NAMESPACES = "/apps/{appId}/envs/{env}/clusters/{clusterName}/namespaces/{namespaceName}";

	static final int AREAS = 40;

	private MappedApplications() {
	}

	static ConfigurableApplicationContext start(Class<?> application) {
		return new SpringApplicationBuilder(application).run("--server.port=0", "--server.address=127.0.0.1",
				"--authorize-request.unannotated=allow", "--authorize-request.role-hierarchy=ADMIN > MANAGER > USER",
				"--spring.application.name=" + application.getSimpleName());
	}

	private static void register(RequestMappingHandlerMapping mapping, RequestMethod verb, String path, Object handler,
			String method) {
		mapping.registerMapping(
				RequestMappingInfo.paths(path).methods(verb).options(mapping.getBuilderConfiguration()).build(),
				handler, ClassUtils.getMethod(handler.getClass(), method));
	}

	/**
	 * Has long names, an authority for each area, and a filter before its client API.
	 */
	@EnableAutoConfiguration
	static class Portal {

		@Bean
		SecurityFilterChain chain(HttpSecurity http,
				@Qualifier("requestMappingHandlerMapping") RequestMappingHandlerMapping mapping) {
			Object handler = new NamespaceBranchAdministrationController();
			register(mapping, RequestMethod.DELETE, "/api/caches", handler, "evictEverything");
			register(mapping, RequestMethod.GET, "/api/releases", handler, "listReleases");
			register(mapping, RequestMethod.GET, "/api/signup", handler, "evictEverything");
			register(mapping, RequestMethod.GET, "/openapi/v1/apps", handler, "evictEverything");
			register(mapping, RequestMethod.GET, "/api/exports", handler, "evictEverything");
			register(mapping, RequestMethod.POST, NAMESPACES + "/branches/{branchName}/merge", handler,
					"mergeBranchIntoMasterAndPublish");
			return http.authorizeHttpRequests((requests) -> {
				List<String> authorities = new ArrayList<>();
				for (int i = 0; i < AREAS; i++) {
					authorities.add("configuration:area" + i + ":modify");
					register(mapping, RequestMethod.PUT, "/area" + i + NAMESPACES, handler, "updateNamespaceItems");
					requests.requestMatchers("/area" + i + "/**").hasAuthority(authorities.get(i));
				}
				requests.requestMatchers("/api/exports").hasAnyAuthority(authorities.toArray(String[]::new));
				requests.requestMatchers("/api/signup", "/openapi/**").permitAll().anyRequest().authenticated();
			}).build();
		}

		@Bean
		FilterRegistrationBean<ConsumerAuthenticationFilter> consumers() {
			var registration = new FilterRegistrationBean<>(new ConsumerAuthenticationFilter());
			registration.addUrlPatterns("/openapi/*");
			return registration;
		}

		@Bean
		Permissions unifiedNamespacePermissionValidator() {
			return new Permissions();
		}

	}

	/**
	 * Each tenth route needs only a login, and each other one needs an authority. Every
	 * tenth of those needs a role as well. Its page is large enough to be packed.
	 */
	@EnableAutoConfiguration
	static class Large {

		@Bean
		SecurityFilterChain chain(HttpSecurity http,
				@Qualifier("requestMappingHandlerMapping") RequestMappingHandlerMapping mapping) {
			Object handler = new NamespaceBranchAdministrationController();
			return http.authorizeHttpRequests((requests) -> {
				for (int i = 0; i < 1_000; i++) {
					String method = (i % 10 == 5) ? "updateNamespaceItems" : "loggedIn";
					register(mapping, RequestMethod.GET, "/items/" + i + "/<img src=x>" + NAMESPACES + "/{key}/history"
							+ "/{revisionNumber}/differences/{otherRevisionNumber}/attachments/{attachmentName}",
							handler, (i % 10 == 0) ? "evictEverything" : method);
					if (i % 10 != 0) {
						requests.requestMatchers("/items/" + i + "/**").hasAuthority("item:" + i % 300);
					}
				}
				requests.requestMatchers("/actuator/accessrules").anonymous().anyRequest().authenticated();
			}).build();
		}

	}

	static class NamespaceBranchAdministrationController {

		public void evictEverything() {
		}

		@AuthorizeRequest("isAuthenticated()")
		public void loggedIn() {
		}

		@AuthorizeRequest("hasRole('MANAGER')")
		public void listReleases() {
		}

		@AuthorizeRequest("hasRole('USER')")
		public void updateNamespaceItems() {
		}

		@AuthorizeRequest("hasRole('ADMIN') or @unifiedNamespacePermissionValidator.hasReleaseNamespacePermission(#appId, #env)")
		public void mergeBranchIntoMasterAndPublish() {
		}

	}

	static class Permissions {

		public boolean hasReleaseNamespacePermission(String appId, String env) {
			return false;
		}

	}

	static class ConsumerAuthenticationFilter extends GenericFilterBean {

		@Override
		public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain) throws IOException {
			((HttpServletResponse) response).sendError(HttpServletResponse.SC_UNAUTHORIZED);
		}

	}

}
