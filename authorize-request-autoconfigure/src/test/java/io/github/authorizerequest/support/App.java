package io.github.authorizerequest.support;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.autoconfigure.AuthorizeRequestAutoConfiguration;
import io.github.authorizerequest.autoconfigure.AuthorizeRequestPropertiesAutoConfiguration;
import io.github.authorizerequest.autoconfigure.UnenforcedRulesAutoConfiguration;
import jakarta.servlet.Filter;
import jakarta.servlet.http.Cookie;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.context.PropertyPlaceholderAutoConfiguration;
import org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration;
import org.springframework.boot.security.autoconfigure.SecurityAutoConfiguration;
import org.springframework.boot.security.autoconfigure.actuate.web.servlet.ManagementWebSecurityAutoConfiguration;
import org.springframework.boot.security.autoconfigure.web.servlet.SecurityFilterAutoConfiguration;
import org.springframework.boot.security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration;
import org.springframework.boot.servlet.autoconfigure.MultipartAutoConfiguration;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.tomcat.autoconfigure.servlet.TomcatServletWebServerAutoConfiguration;
import org.springframework.boot.web.context.servlet.AnnotationConfigServletWebApplicationContext;
import org.springframework.boot.webmvc.autoconfigure.DispatcherServletAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.error.ErrorMvcAutoConfiguration;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.mock.web.MockServletContext;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.MockHttpServletRequestBuilder;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/**
 * A real Boot application around a few classes, reached through MockMvc or a server.
 * Unless it has a filter chain of its own, URL rules permit all.
 */
public final class App implements AutoCloseable {

	public static final String ANONYMOUS = null;

	private static final HttpClient CLIENT = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	private final List<Class<?>> sources = new ArrayList<>();

	private final Map<String, Object> properties = new LinkedHashMap<>(Map.of("server.address", "127.0.0.1",
			"server.port", "0", "server.shutdown", "immediate", "spring.main.banner-mode", "off",
			"spring.main.log-startup-info", "false", "spring.main.register-shutdown-hook", "false"));

	private final List<ApplicationContextInitializer<GenericApplicationContext>> initializers = new ArrayList<>();

	private ClassLoader classLoader = App.class.getClassLoader();

	private ConfigurableApplicationContext context;

	private MockMvc mvc;

	public static App of(Class<?>... classes) {
		App app = new App();
		app.sources.addAll(List.of(classes));
		return app;
	}

	public App with(String... settings) {
		for (String setting : settings) {
			this.properties.put(setting.split("=", 2)[0], setting.split("=", 2)[1]);
		}
		return this;
	}

	public <T> App withBean(String name, Class<T> type, T bean) {
		return withInitializer((context) -> context.registerBean(name, type, () -> bean));
	}

	public App withInitializer(ApplicationContextInitializer<GenericApplicationContext> initializer) {
		this.initializers.add(initializer);
		return this;
	}

	public App without(String... packages) {
		this.classLoader = new FilteredClassLoader(packages);
		return this;
	}

	public App start() {
		SpringApplication application = application(Core.class);
		application.setApplicationContextFactory((type) -> {
			AnnotationConfigServletWebApplicationContext mock = new AnnotationConfigServletWebApplicationContext();
			mock.setServletContext(new MockServletContext());
			mock.getServletContext().setAttribute(WebApplicationContext.ROOT_WEB_APPLICATION_CONTEXT_ATTRIBUTE, mock);
			return mock;
		});
		this.context = application.run();
		this.mvc = MockMvcBuilders.webAppContextSetup((WebApplicationContext) this.context)
			.addFilters(this.context.getBean("springSecurityFilterChain", Filter.class))
			.build();
		return this;
	}

	public App serve() {
		this.context = application(Core.class, Server.class).run();
		return this;
	}

	/**
	 * Serves with each auto-configuration, Actuator's and springdoc's among them, but for
	 * those of Spring Data and messaging, which are slow to start.
	 */
	public App serveAll() {
		this.properties.putIfAbsent("springdoc.enable-data-rest", "false");
		this.properties.putIfAbsent("springdoc.enable-hateoas", "false");
		this.context = application(Everything.class).run();
		return this;
	}

	private SpringApplication application(Class<?>... base) {
		SpringApplication application = new SpringApplication(new DefaultResourceLoader(this.classLoader),
				Stream.concat(this.sources.stream(), Stream.of(base)).toArray(Class<?>[]::new));
		application.setWebApplicationType(WebApplicationType.SERVLET);
		application.setDefaultProperties(this.properties);
		this.initializers.forEach(application::addInitializers);
		return application;
	}

	/**
	 * The message with which the application refuses to start.
	 */
	public String refusal() {
		Throwable failure = catchThrowable(() -> start().close());
		assertThat(failure).as("the failure to start").isNotNull();
		return NestedExceptionUtils.getMostSpecificCause(failure).getMessage();
	}

	public ConfigurableApplicationContext context() {
		return this.context;
	}

	public <T> T bean(Class<T> type) {
		return this.context.getBean(type);
	}

	public AuthorizeRequestRules rules() {
		return bean(AuthorizeRequestRules.class);
	}

	public MockMvc mvc() {
		return this.mvc;
	}

	public int port() {
		return this.context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
	}

	/**
	 * Sends "/path" or "VERB /path", with headers as names and values in turn.
	 */
	public Reply send(String caller, String line, String... headers) {
		String[] parts = (line.startsWith("/") ? "GET " + line : line).split(" ", 3);
		HttpHeaders all = new HttpHeaders();
		for (int i = 0; i < headers.length; i += 2) {
			all.add(headers[i], headers[i + 1]);
		}
		if (caller != null) {
			all.add("X-Caller", caller);
		}
		String body = (parts.length > 2) ? parts[2] : "";
		try {
			return (this.mvc != null) ? sendMock(parts[0], parts[1], all, body)
					: sendReal(parts[0], parts[1], all, body);
		}
		catch (Exception ex) {
			throw new IllegalStateException(line, ex);
		}
	}

	private Reply sendMock(String verb, String url, HttpHeaders headers, String body) throws Exception {
		int before = Handlers.runs();
		MockHttpServletRequestBuilder request = MockMvcRequestBuilders
			.request(HttpMethod.valueOf(verb), URI.create(url))
			.headers(headers)
			.content(body);
		headers.getOrEmpty("Cookie")
			.forEach((cookie) -> request.cookie(new Cookie(cookie.split("=", 2)[0], cookie.split("=", 2)[1])));
		MockHttpServletResponse response;
		RequestAttributes own = RequestContextHolder.getRequestAttributes();
		try {
			response = this.mvc.perform(request).andReturn().getResponse();
		}
		finally {
			// MockMvc leaves its request on the thread when a dispatch throws.
			RequestContextHolder.setRequestAttributes(own);
		}
		HttpHeaders received = new HttpHeaders();
		response.getHeaderNames().forEach((name) -> received.addAll(name, response.getHeaders(name)));
		return new Reply(response.getStatus(), response.getContentAsString(), received, Handlers.runs() - before);
	}

	private Reply sendReal(String verb, String url, HttpHeaders headers, String body) throws Exception {
		int before = Handlers.runs();
		HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port() + url))
			.timeout(Duration.ofSeconds(60))
			.method(verb,
					body.isEmpty() ? HttpRequest.BodyPublishers.noBody() : HttpRequest.BodyPublishers.ofString(body));
		headers.forEach((name, values) -> values.forEach((value) -> request.header(name, value)));
		HttpResponse<String> response = CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
		HttpHeaders received = new HttpHeaders();
		response.headers().map().forEach(received::addAll);
		return new Reply(response.statusCode(), response.body(), received, Handlers.runs() - before);
	}

	public Reply allows(String caller, String line, String... headers) {
		Reply reply = send(caller, line, headers);
		assertThat(List.of(reply.status(), reply.runs())).as("status and handler runs of %s for %s", line, caller)
			.containsExactly(200, 1);
		return reply;
	}

	public Reply denies(String caller, String line, String... headers) {
		return stops((caller == null || caller.startsWith("remembered ")) ? 401 : 403, caller, line, headers);
	}

	public Reply stops(int status, String caller, String line, String... headers) {
		Reply reply = send(caller, line, headers);
		assertThat(List.of(reply.status(), reply.runs())).as("status and handler runs of %s for %s", line, caller)
			.containsExactly(status, 0);
		return reply;
	}

	public void guards(String line, String allowed, String denied) {
		allows(allowed, line);
		denies(denied, line);
	}

	@Override
	public void close() {
		this.context.close();
	}

	@Configuration(proxyBeanMethods = false)
	@ImportAutoConfiguration({ PropertyPlaceholderAutoConfiguration.class, DispatcherServletAutoConfiguration.class,
			WebMvcAutoConfiguration.class, ErrorMvcAutoConfiguration.class,
			AuthorizeRequestPropertiesAutoConfiguration.class, AuthorizeRequestAutoConfiguration.class,
			UnenforcedRulesAutoConfiguration.class, OpenChain.class })
	static class Core {

	}

	@Configuration(proxyBeanMethods = false)
	@ImportAutoConfiguration({ TomcatServletWebServerAutoConfiguration.class, SecurityAutoConfiguration.class,
			SecurityFilterAutoConfiguration.class, MultipartAutoConfiguration.class,
			TaskExecutionAutoConfiguration.class })
	static class Server {

	}

	@Configuration(proxyBeanMethods = false)
	@EnableAutoConfiguration(excludeName = { "io.github.wimdeblauwe.htmx.spring.boot.mvc.HtmxMvcAutoConfiguration",
			"org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration",
			"org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration",
			"org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration",
			"org.springframework.boot.data.rest.autoconfigure.DataRestAutoConfiguration",
			"org.springframework.boot.data.autoconfigure.web.DataWebAutoConfiguration",
			"org.springframework.boot.websocket.autoconfigure.servlet.WebSocketMessagingAutoConfiguration" })
	@ImportAutoConfiguration(OpenChain.class)
	static class Everything {

	}

	@AutoConfiguration(
			before = { ServletWebSecurityAutoConfiguration.class, ManagementWebSecurityAutoConfiguration.class })
	@EnableWebSecurity
	static class OpenChain {

		@Bean
		@ConditionalOnMissingBean
		SecurityFilterChain openChain(HttpSecurity http) {
			return HeaderLogin.addTo(http)
				.authorizeHttpRequests((requests) -> requests.anyRequest().permitAll())
				.build();
		}

		@Bean
		@ConditionalOnMissingBean
		UserDetailsService users() {
			return new InMemoryUserDetailsManager(
					User.withUsername("user").password("{noop}password").roles("USER").build());
		}

	}

}
