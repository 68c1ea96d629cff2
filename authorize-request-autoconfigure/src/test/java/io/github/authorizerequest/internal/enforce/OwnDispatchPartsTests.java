package io.github.authorizerequest.internal.enforce;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.enforce.OwnPartFixtures.CallingInterceptor;
import io.github.authorizerequest.internal.enforce.OwnPartFixtures.Orders;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.Order;
import org.springframework.security.access.AccessDecisionManager;
import org.springframework.security.access.AccessDecisionVoter;
import org.springframework.security.access.ConfigAttribute;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.access.vote.AffirmativeBased;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.HandlerMethodArgumentResolverComposite;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.MvcUriComponentsBuilder;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;
import org.springframework.web.util.UriComponentsBuilder;

import static io.github.authorizerequest.internal.enforce.OwnPartFixtures.at;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * Rules beside an application's own adapters, resolvers and dispatching code.
 */
@SuppressWarnings("deprecation")
class OwnDispatchPartsTests {

	@Test
	void aBatchThatRunsTheChainItselfIsGuarded() {
		try (App app = App.of(Orders.class, Twins.class, Batch.class).serve()) {
			assertThat(app.allows("owen as USER", "/batch?to=/ours/owen").body()).isEqualTo("owen");
			assertThat(app.send("owen as USER", "/batch?to=/twin/mallory").runs()).isZero();
			assertThat(app.send("owen as USER", "/batch?to=/admin").runs()).isZero();
			assertThat(app.send("owen as USER", "/batch?to=/ours/mallory").runs()).isZero();
		}
	}

	@Test
	void anInterceptorThatCallsTheAdapterIsGuarded() {
		try (App app = App.of(Orders.class, Twins.class, CallingInterceptor.class).serve()) {
			app.allows("owen as USER", "/ours/owen");
			app.denies("owen as USER", "/admin");
			app.denies("owen as USER", "/twin/mallory");
			app.denies("owen as USER", "/ours/mallory");
		}
	}

	@Test
	void anInterceptorThatCallsTheAdapterIsStillGuardedAfterAnInclude() {
		try (App app = App.of(Orders.class, Including.class, CallingInterceptor.class).serve()) {
			app.allows("owen as USER", "/ours/owen");
			assertThat(app.bean(Including.class).included).isTrue();
			assertThat(app.send("owen as USER", "/ours/mallory").runs()).isZero();
		}
	}

	@Test
	void linksAreBuiltUnderLazyInitialization() {
		try (App app = App.of(Orders.class, Twins.class, Linker.class)
			.with("spring.main.lazy-initialization=true")
			.serve()) {
			for (String[] link : new String[][] { { "twin", "/twin/owen" }, { "ours", "/ours/owen" },
					{ "query", "/query?owner=owen" } }) {
				app.allows("owen as USER", link[1]);
				assertThat(app.allows("owen as USER", "/link/" + link[0]).body()).isEqualTo(link[1]);
			}
		}
	}

	@Test
	void aLinkBuiltFirstDoesNotCloseTheHandler() {
		try (App app = App.of(Notes.class).with("spring.main.lazy-initialization=true").serve()) {
			assertThat(app.send("owen as USER", "/link").body()).contains("/bare");
			assertThat(app.allows("owen as USER", "/bare?name=owen").body()).isEqualTo("owen");
			app.denies("mallory as USER", "/bare?name=owen");
		}
	}

	@Test
	void anInterceptorThatLogsArgumentsDoesNotCloseTheHandler() {
		try (App app = App.of(Notes.class, Logging.class).serve()) {
			assertThat(app.allows("owen as USER", "/bare?name=owen").body()).isEqualTo("owen");
			app.denies("mallory as USER", "/bare?name=owen");
		}
	}

	@Test
	void aResolverThatDelegatesToTheOthersWorks() {
		try (App app = App.of(Orders.class, Twins.class, Trimming.class).serve()) {
			app.guards("/ours/owen", "owen as USER", "mallory as USER");
			assertThat(app.allows("owen as USER", "/twin/owen").body()).isEqualTo("owen");
			assertThat(app.allows("owen as USER", "/ours/owen").body()).isEqualTo("owen");
		}
	}

	@Test
	void anAdapterThatDecoratesSpringsWorks() {
		try (App app = App.of(Orders.class, Twins.class, Decorating.class).serve()) {
			app.guards("/ours/owen", "owen as USER", "mallory as USER");
			assertThat(app.allows("owen as USER", "/twin/owen").body()).isEqualTo("owen");
			assertThat(app.allows("owen as ADMIN", "/admin").body()).isEqualTo("ok");
			assertThat(app.allows("owen as USER", "/ours/owen").body()).isEqualTo("owen");
		}
	}

	@Test
	void anAdapterThatLooksUpTheOthersWorks() {
		try (App app = App.of(Orders.class, Twins.class, LookingUp.class).serve()) {
			app.guards("/ours/owen", "owen as USER", "mallory as USER");
			assertThat(app.allows("owen as USER", "/twin/owen").body()).isEqualTo("owen");
			assertThat(app.allows("owen as ADMIN", "/admin").body()).isEqualTo("ok");
		}
	}

	@Test
	void aVoterThatAddsAuthoritiesStillSeesVariables() {
		try (App app = App.of(Orders.class, Enriching.class).serve()) {
			app.denies("owen as USER", "/both/mallory");
			assertThat(app.allows("owen as USER", "/admin").body()).isEqualTo("ok");
			assertThat(app.allows("owen as USER", "/both/owen").body()).isEqualTo("owen");
		}
	}

	@Test
	void otherDispatchesHold() {
		for (String lazy : List.of("false", "true")) {
			try (App app = App.of(Notes.class, DeniedPage.class)
				.with("spring.main.lazy-initialization=" + lazy)
				.serve()) {
				for (String way : List.of("/bare", "/callable", "/forward", "/include", "/asyncForward", "/dispatch")) {
					assertThat(app.send("owen as USER", way + "?name=mallory").runs()).isZero();
					assertThat(app.send(null, way + "?name=mallory").runs()).isZero();
					// The stateless login does not run again for an async dispatch.
					if (!way.equals("/dispatch")) {
						assertThat(app.send("owen as USER", way + "?name=owen").runs()).as(way).isOne();
					}
				}
				assertThat(app.send("owen as USER", "/bare?name=mallory").body()).isEqualTo("denied page");
			}
		}
	}

	@RestController
	@EnableMethodSecurity
	static class Twins {

		@GetMapping("/twin/{owner}")
		@PreAuthorize("#owner == authentication.name")
		public String show(@PathVariable String owner) {
			return Handlers.ran(owner);
		}

	}

	@RestController
	static class Including implements WebMvcConfigurer, HandlerInterceptor {

		volatile boolean included;

		@GetMapping("/fragment")
		@AuthorizeRequest("hasRole('USER')")
		void fragment(HttpServletResponse response) {
			this.included = true;
		}

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(this).addPathPatterns("/ours/**").order(-1);
		}

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
				throws Exception {
			request.getRequestDispatcher("/fragment").include(request, response);
			return true;
		}

	}

	@RestController
	static class Linker {

		@GetMapping("/link/{to}")
		String link(@PathVariable String to) {
			return Handlers
				.ran(MvcUriComponentsBuilder
					.fromMethodName(UriComponentsBuilder.newInstance(), to.equals("twin") ? Twins.class : Orders.class,
							to.equals("query") ? "query" : "show", "owen")
					.build()
					.toUriString());
		}

	}

	@RestController
	static class Batch {

		private final RequestMappingHandlerMapping mapping;

		private final List<HandlerAdapter> adapters;

		Batch(RequestMappingHandlerMapping mapping, List<HandlerAdapter> adapters) {
			this.mapping = mapping;
			this.adapters = adapters;
		}

		@GetMapping("/batch")
		void batch(@RequestParam String to, HttpServletRequest request, HttpServletResponse response) throws Exception {
			HttpServletRequest part = at(request, to);
			ServletRequestPathUtils.parseAndCache(part);
			HandlerExecutionChain chain = this.mapping.getHandler(part);
			Object handler = chain.getHandler();
			for (HandlerInterceptor each : chain.getInterceptorList()) {
				if (!each.preHandle(part, response, handler)) {
					return;
				}
			}
			this.adapters.stream()
				.filter((each) -> each.supports(handler))
				.findFirst()
				.get()
				.handle(part, response, handler);
			for (HandlerInterceptor each : chain.getInterceptorList()) {
				each.afterCompletion(part, response, handler, null);
			}
		}

	}

	static class Trimming implements HandlerMethodArgumentResolver {

		private final RequestMappingHandlerAdapter adapter;

		Trimming(RequestMappingHandlerAdapter adapter) {
			this.adapter = adapter;
			List<HandlerMethodArgumentResolver> all = new ArrayList<>(adapter.getArgumentResolvers());
			all.add(0, this);
			adapter.setArgumentResolvers(all);
		}

		@Override
		public boolean supportsParameter(MethodParameter parameter) {
			return parameter.hasParameterAnnotation(PathVariable.class);
		}

		@Override
		public Object resolveArgument(MethodParameter parameter, ModelAndViewContainer model, NativeWebRequest request,
				WebDataBinderFactory binders) throws Exception {
			for (HandlerMethodArgumentResolver each : this.adapter.getArgumentResolvers()) {
				if (each != this && each.supportsParameter(parameter)) {
					return each.resolveArgument(parameter, model, request, binders).toString().trim();
				}
			}
			return null;
		}

	}

	@Order(0)
	record Decorating(RequestMappingHandlerAdapter adapter) implements HandlerAdapter {

		@Override
		public boolean supports(Object handler) {
			return this.adapter.supports(handler);
		}

		@Override
		public ModelAndView handle(HttpServletRequest request, HttpServletResponse response, Object handler)
				throws Exception {
			return this.adapter.handle(request, response, handler);
		}

	}

	static class Enriching {

		@Bean
		AccessDecisionManager manager(AccessDecisionVoter<?> authorizeRequestVoter) {
			return new AffirmativeBased(List.of(authorizeRequestVoter)) {
				@Override
				public void decide(Authentication caller, Object secured, Collection<ConfigAttribute> attributes) {
					super.decide(caller.getName().equals("owen") ? UsernamePasswordAuthenticationToken.authenticated(
							caller.getPrincipal(), null, AuthorityUtils.createAuthorityList("ROLE_ADMIN")) : caller,
							secured, attributes);
				}
			};
		}

	}

	static class DeniedPage {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return HeaderLogin.addTo(http).exceptionHandling((each) -> each.accessDeniedPage("/denied")).build();
		}

	}

	@RestController
	static class Notes {

		@GetMapping("/denied")
		String denied() {
			return "denied page";
		}

		@GetMapping("/bare")
		@AuthorizeRequest("#name == authentication.name")
		public String bare(String name) {
			return Handlers.ran(name);
		}

		@GetMapping("/callable")
		@AuthorizeRequest("#name == authentication.name")
		Callable<String> callable(String name) {
			return () -> Handlers.ran(name);
		}

		@GetMapping("/forward")
		@AuthorizeRequest("permitAll")
		ModelAndView forward() {
			return new ModelAndView("forward:/callable");
		}

		@GetMapping("/asyncForward")
		@AuthorizeRequest("#name != null")
		Callable<ModelAndView> asyncForward(String name) {
			return () -> new ModelAndView("forward:/bare");
		}

		@GetMapping("/dispatch")
		@AuthorizeRequest("#name != null")
		void dispatch(String name, HttpServletRequest request, HttpServletResponse response) {
			request.startAsync().dispatch("/bare");
		}

		@GetMapping("/include")
		@AuthorizeRequest("#name != null")
		void include(String name, HttpServletRequest request, HttpServletResponse response) throws Exception {
			request.getRequestDispatcher("/bare").include(request, response);
		}

		@GetMapping("/link")
		String link() {
			return MvcUriComponentsBuilder.fromMethodName(Notes.class, "bare", "owen").toUriString();
		}

	}

	record Logging(
			ObjectProvider<RequestMappingHandlerAdapter> adapter) implements WebMvcConfigurer, HandlerInterceptor {

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(this).addPathPatterns("/bare");
		}

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
			for (MethodParameter parameter : ((HandlerMethod) handler).getMethodParameters()) {
				new HandlerMethodArgumentResolverComposite()
					.addResolvers(this.adapter.getObject().getArgumentResolvers())
					.supportsParameter(parameter);
			}
			return true;
		}

	}

}
