package io.github.authorizerequest.internal.handlers;

import java.util.List;
import java.util.Map;

import io.github.authorizerequest.internal.handlers.ServingBeans.ByInterfaces;
import io.github.authorizerequest.internal.handlers.ServingBeans.InNoScope;
import io.github.authorizerequest.internal.handlers.ServingBeans.PerCall;
import io.github.authorizerequest.internal.handlers.ServingBeans.PrefixByName;
import io.github.authorizerequest.internal.handlers.ServingBeans.Proxied;
import io.github.authorizerequest.internal.handlers.ServingBeans.Scoped;
import io.github.authorizerequest.internal.handlers.ServingBeans.Secured;
import io.github.authorizerequest.internal.handlers.ServingBeans.Strict;
import io.github.authorizerequest.internal.handlers.ServingBeans.Unknown;
import io.github.authorizerequest.internal.handlers.ServingBeans.Wrapped;
import io.github.authorizerequest.internal.handlers.ServingBeans.Wrapping;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.aop.framework.Advised;
import org.springframework.aop.target.HotSwappableTargetSource;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.webmvc.autoconfigure.WebMvcRegistrations;
import org.springframework.context.support.SimpleThreadScope;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

/**
 * The rule is that of the object that serves the request. Each bean is mapped under its
 * name.
 */
@ExtendWith(OutputCaptureExtension.class)
class ServingObjectTests {

	private static App app;

	@BeforeAll
	static void start() {
		app = application(Scoped.class, Proxied.class, Unknown.class, ByInterfaces.class, PerCall.class,
				InNoScope.class, Wrapped.class, Wrapping.class)
			.start();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	private static App application(Class<?>... classes) {
		return App.of(classes)
			.withBean("prefixes", WebMvcRegistrations.class, new PrefixByName())
			.withInitializer((context) -> {
				context.getBeanFactory().registerScope("thread", new SimpleThreadScope());
				context.getBeanFactory().registerScope("fresh", new SimpleThreadScope() {
					@Override
					public Object get(String name, ObjectFactory<?> factory) {
						return factory.getObject();
					}
				});
			});
	}

	@ParameterizedTest
	@ValueSource(strings = { "request", "requestSuperclass", "session", "thread", "unproxied", "prototype", "lazy",
			"product", "products", "byInterfaces", "perCall", "perCallFinal", "lazyTarget", "lazyCreation",
			"threadLocal", "opaqueFinal", "introduced", "newEachCall", "prototypeSource", "fresh", "lent", "opaque",
			"proxyProduct", "wrapped" })
	void theRuleIsThatOfTheServingObject(String bean) {
		for (int round = 0; round < 2; round++) {
			app.denies(App.ANONYMOUS, "/" + bean + "/rule");
			app.guards("/" + bean + "/rule", "ADMIN", "USER");
		}
	}

	@Test
	void agreesWithMethodSecurityWhoseProxyIsBehindTheScopedOne() {
		try (App secured = application(Scoped.class, ByInterfaces.class, PerCall.class, Secured.class).start()) {
			for (String bean : List.of("request", "requestSuperclass", "session", "thread", "prototype", "lazy",
					"byInterfaces", "perCall")) {
				for (String path : List.of("/" + bean + "/twin", "/" + bean + "/rule")) {
					secured.denies(App.ANONYMOUS, path);
					secured.guards(path, "ADMIN", "USER");
				}
			}
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "chosen", "chosenUnproxied", "chosenBehindOneProxyClass" })
	void eachRequestMayBeServedByAnotherClass(String bean) {
		for (int round = 0; round < 2; round++) {
			app.allows("USER", "/" + bean + "/rule?open=1");
			app.guards("/" + bean + "/rule", "ADMIN", "USER");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "swappable", "swappableSubclass" })
	void aSwapChangesTheRule(String bean) {
		HotSwappableTargetSource source = (HotSwappableTargetSource) ((Advised) app.context().getBean(bean))
			.getTargetSource();
		app.guards("/" + bean + "/rule", "USER", "ADMIN");
		source.swap(new Strict());
		app.guards("/" + bean + "/rule", "ADMIN", "USER");
	}

	@Test
	void startUpNamesAHandlerBehindAnOpaqueProxy(CapturedOutput output) {
		assertThat(output).contains("(GET /opaque/rule) is behind an opaque proxy")
			.doesNotContain("/opaqueFinal/rule) is behind");
		assertThat(guard("opaque").provisional()).isTrue();
	}

	@Test
	void aGuardIsProvisionalWhereOnlyARequestTellsTheClass() {
		assertThat(
				List.of("request", "requestSuperclass", "prototype", "products", "swappable", "fresh", "newEachCall"))
			.allMatch((bean) -> guard(bean).provisional());
		assertThat(List.of("lazy", "product", "byInterfaces", "perCall", "perCallFinal"))
			.allMatch((bean) -> !guard(bean).provisional() && guard(bean).rule().text().equals("hasRole('ADMIN')"));
	}

	@Test
	void startUpCreatesNoLazyControllerToLearnItsClass() {
		try (App lazy = application(Scoped.class).start()) {
			assertThat(lazy.context().getBeanFactory().containsSingleton("lazy")).isFalse();
		}
	}

	@Test
	void aScopeIsNotAskedForAClassThatIsCertain() {
		app.denies("USER", "/inNoScope/rule");
	}

	@Test
	void aTargetThatCannotBeMadeRunsNoHandler() {
		int runs = Handlers.runs();
		assertThatException().isThrownBy(() -> app.send("ADMIN", "/failing/rule"))
			.withStackTraceContaining("so its rule is unknown");
		assertThat(Handlers.runs()).isEqualTo(runs);
	}

	@Test
	void failSaysThatItSawOnlyTheDeclaredType() {
		assertThat(application(Scoped.class).with("authorize-request.unannotated=fail").refusal())
			.contains("as its bean is declared");
	}

	private static Guard guard(String bean) {
		return app.bean(RequestMappingHandlerMapping.class)
			.getHandlerMethods()
			.entrySet()
			.stream()
			.filter((route) -> route.getKey().getPatternValues().contains("/" + bean + "/rule"))
			.map(Map.Entry::getValue)
			.map((handler) -> app.bean(RuleTable.class).guardCreatingLazyBean(handler, app.context()))
			.findFirst()
			.orElseThrow();
	}

}
