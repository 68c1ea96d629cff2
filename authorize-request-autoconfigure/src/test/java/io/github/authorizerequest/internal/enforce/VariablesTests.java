package io.github.authorizerequest.internal.enforce;

import java.beans.PropertyEditor;
import java.beans.PropertyEditorSupport;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.enforce.VariableFixtures.Code;
import io.github.authorizerequest.internal.enforce.VariableFixtures.Orders;
import io.github.authorizerequest.internal.enforce.VariableFixtures.Tenants;
import io.github.authorizerequest.internal.handlers.InheritanceFixtures;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reply;
import io.github.authorizerequest.support.SecondServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.propertyeditors.StringTrimmerEditor;
import org.springframework.boot.webmvc.autoconfigure.WebMvcRegistrations;
import org.springframework.context.annotation.Configuration;
import org.springframework.format.FormatterRegistry;
import org.springframework.stereotype.Component;
import org.springframework.ui.Model;
import org.springframework.web.bind.WebDataBinder;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.InitBinder;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.method.annotation.InitBinderDataBinderFactory;
import org.springframework.web.method.support.InvocableHandlerMethod;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ServletRequestDataBinderFactory;
import org.springframework.web.util.UriUtils;

import static org.assertj.core.api.Assertions.assertThat;

class VariablesTests {

	private static final String[] VALUES = { "7", "007", "0x7", "+7", " 7", "7,8", "", "x", "-1",
			"99999999999999999999", "true", "on", "SECONDS", "\u00e9", "${app.size}", "#{1}" };

	@ParameterizedTest
	@ValueSource(classes = { Seen.class, Advice.class, OwnAdapter.class })
	void theRuleSeesWhatTheHandlerGets(Class<?> extra) {
		Random random = new Random(1);
		Map<Integer, Integer> statuses = new HashMap<>();
		try (App app = App.of(Plain.class, WithEditors.class, Seen.class, Conversions.class, extra)
			.with("app.size=20", "logging.level.org.springframework.web=error")
			.start()) {
			for (int i = 0; i < 600; i++) {
				String query = Stream.of("n", "n", "list", "list", "unit", "code", "size", "text")
					.filter((name) -> random.nextInt(3) == 0)
					.map((name) -> name + "="
							+ encode(name.equals("unit") && random.nextBoolean() ? "SECONDS" : value(random)))
					.collect(Collectors.joining("&"));
				String url = (random.nextBoolean() ? "/plain/" : "/editors/")
						+ encode("0" + value(random)).replace("0%2B", "%2B") + "/a?" + query;
				String[] headers = { "X-Flag", random.nextBoolean() ? "on" : value(random), "Cookie",
						"theme=" + value(random) };
				Reply unguarded = app.send("A", url.replace("/a?", "/b?"), headers);
				Reply guarded = app.send("A", url, headers);
				assertThat(guarded).as(url)
					.extracting(Reply::status, Reply::runs, Reply::body)
					.containsExactly(unguarded.status(), unguarded.runs(), unguarded.body());
				if (guarded.status() == 200) {
					assertThat(app.bean(Seen.class).last).as(url).isEqualTo(guarded.body());
				}
				statuses.merge(guarded.status(), 1, Integer::sum);
			}
		}
		assertThat(statuses).containsOnlyKeys(200, 400)
			.allSatisfy((status, count) -> assertThat(count).isGreaterThan(50));
	}

	private static String value(Random random) {
		return VALUES[random.nextInt(random.nextBoolean() ? 3 : VALUES.length)];
	}

	private static String encode(String text) {
		return UriUtils.encode(text, StandardCharsets.UTF_8);
	}

	@Test
	void aValueIsResolvedOnlyIfReachedAndThenOnce() {
		try (App app = App.of(Orders.class, Conversions.class).start()) {
			app.denies("B", "/lazy");
			app.stops(400, "A", "/lazy");
			app.denies("A", "/lazy?code=no");
			assertThat(app.bean(Conversions.class).calls).hasValue(1);
			app.allows("A", "/lazy?code=ok");
		}
	}

	@Test
	void twoSpellingsOfANumberAreOneValue() {
		try (App app = App.of(Orders.class).start()) {
			for (String spelling : List.of("1", "01", "0x1", "%2B1")) {
				app.denies("A", "/numbers/" + spelling);
			}
			app.allows("A", "/numbers/2");
			app.stops(400, "A", "/numbers/x");
		}
	}

	@Test
	void aClassRuleSeesAUriVariableWhetherOrNotItIsDeclared() {
		try (App app = App.of(Tenants.class).start()) {
			for (String page : List.of("undeclared", "renamed", "declared")) {
				app.guards("/bob/" + page + "?tenant=alice", "bob as -", "alice as -");
			}
		}
	}

	@Test
	void refusesNamesThatCannotBeGivenToARule() {
		assertThat(App.of(Wrong.class).refusal())
			.contains("this name stands for two different values", "the route /without has no such variable",
					"no such variable; this handler has #id, #model, #page; did you mean id?", "this handler has none",
					"String never equals Integer")
			.doesNotContain("-parameters")
			.startsWith("5 @");
	}

	@Test
	void anInheritedRuleUsesTheNamesOfTheMethodThatCarriesIt() {
		try (App app = App.of(Renaming.class).start()) {
			app.allows("A", "/limited?n=1");
			app.denies("A", "/limited?n=10");
		}
	}

	@Test
	void refusesAParameterWithAKotlinDefaultAndNoOther() {
		assertThat(App.of(KotlinPages.class).with("rule=#size < 100").refusal()).contains("a Kotlin default value",
				"only needs its '= null' removed");
		try (App app = App.of(KotlinPages.class).with("rule=#name == 'a'").start()) {
			app.denies("A", "/page?name=b&size=1");
			assertThat(app.rules().canAccess(null, "GET", "/page?name=a&size=1")).isTrue();
		}
	}

	@Test
	void aChildContextsHandlerIsJudgedWithThatContextsConverters() {
		try (App app = SecondServlet.addTo(App.of(), Orders.class, Negating.class).serve()) {
			app.allows("A", "/second/numbers/1");
			app.denies("A", "/second/numbers/-1");
			assertThat(app.rules().canAccess(null, "GET", "/second/numbers/1")).isTrue();
			assertThat(app.rules().canAccess(null, "GET", "/second/numbers/-1")).isFalse();
		}
	}

	@Test
	void ofTwoAdaptersTheFirstInOrderGivesTheValue() {
		try (App app = App.of(Orders.class)
			.withInitializer((context) -> context.addBeanFactoryPostProcessor((beans) -> context
				.registerBean("lateButFirst", RequestMappingHandlerAdapter.class, VariablesTests::addingAdapter)))
			.withBean("earlyButLast", RequestMappingHandlerAdapter.class, new RequestMappingHandlerAdapter())
			.start()) {
			app.allows("A", "/numbers/1");
			app.denies("A", "/numbers/0");
		}
	}

	private static RequestMappingHandlerAdapter addingAdapter() {
		RequestMappingHandlerAdapter adapter = new RequestMappingHandlerAdapter();
		adapter.setOrder(0);
		adapter.setWebBindingInitializer(
				(binder) -> binder.registerCustomEditor(long.class, editor((text) -> Long.parseLong(text) + 1)));
		return adapter;
	}

	@Configuration(proxyBeanMethods = false)
	static class Negating implements WebMvcConfigurer {

		@Override
		public void addFormatters(FormatterRegistry registry) {
			registry.addConverter(String.class, Long.class, (text) -> -Long.parseLong(text));
		}

	}

	@Test
	void eitherOfTwoClassRulesMayBeTheOneWithAVariable() {
		try (App app = App.of(StaffTenants.class, TenantBase.class).start()) {
			app.guards("/bob/undeclared", "bob as A", "alice as A");
			app.guards("/bob/inherited", "bob as A", "alice as A");
		}
	}

	@AuthorizeRequest("hasRole('A')")
	static class StaffTenants extends Tenants {

	}

	@RequestMapping("/{tenant}")
	@AuthorizeRequest("#tenant == principal.username")
	static class TenantBase extends InheritanceFixtures.Base {

	}

	interface Limited {

		@AuthorizeRequest("#limit < 10")
		@GetMapping("/limited")
		String list(@RequestParam("n") int limit);

	}

	@RestController
	static class Renaming implements Limited {

		@Override
		public String list(int count) {
			return Handlers.ran();
		}

	}

	@Component("seen")
	static class Seen {

		String last;

		public boolean all(Object id, Object n, Object list, Object unit, Object code, Object size, Object text,
				Object flag, Object theme) {
			this.last = describe(id, n, list, unit, code, size, text, flag, theme);
			return true;
		}

		static String describe(Object... values) {
			return encode(Arrays.stream(values)
				.map((value) -> (value != null) ? value.getClass().getSimpleName() + value : "null")
				.toList()
				.toString());
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class Conversions implements WebMvcConfigurer {

		final AtomicInteger calls = new AtomicInteger();

		@Override
		public void addFormatters(FormatterRegistry registry) {
			registry.addConverter(String.class, Code.class, (text) -> {
				this.calls.incrementAndGet();
				return new Code(text, text.length());
			});
		}

	}

	@RestController
	@RequestMapping("/plain")
	static class Plain {

		@AuthorizeRequest("@seen.all(#id, #number, #list, #unit, #code, #size, #text, #flag, #theme)")
		@GetMapping("/{id}/a")
		String guarded(@PathVariable long id, @RequestParam(name = "n", required = false) Integer number,
				@RequestParam(defaultValue = "1,2") List<Long> list, @RequestParam Optional<TimeUnit> unit,
				@RequestParam(required = false) Code code, @RequestParam(defaultValue = "${app.size}") int size,
				@RequestParam(required = false) String text, @RequestHeader("X-Flag") boolean flag,
				@CookieValue String theme) {
			return Handlers.ran(Seen.describe(id, number, list, unit.orElse(null), code, size, text, flag, theme));
		}

		@GetMapping("/{id}/b")
		String unguarded(@PathVariable long id, @RequestParam(name = "n", required = false) Integer number,
				@RequestParam(defaultValue = "1,2") List<Long> list, @RequestParam Optional<TimeUnit> unit,
				@RequestParam(required = false) Code code, @RequestParam(defaultValue = "${app.size}") int size,
				@RequestParam(required = false) String text, @RequestHeader("X-Flag") boolean flag,
				@CookieValue String theme) {
			return guarded(id, number, list, unit, code, size, text, flag, theme);
		}

	}

	@RequestMapping("/editors")
	static class WithEditors extends Plain {

		@InitBinder
		void all(WebDataBinder binder, HttpServletRequest request, HttpServletResponse response) {
			binder.registerCustomEditor(String.class, new StringTrimmerEditor(request.getParameter("n"), true));
		}

		@InitBinder("id")
		void one(WebDataBinder binder, @RequestParam(defaultValue = "100") int offset) {
			binder.registerCustomEditor(long.class, editor((text) -> Long.parseLong(text) + offset));
		}

	}

	@ControllerAdvice(assignableTypes = Plain.class)
	static class Advice {

		@InitBinder
		void all(WebDataBinder binder) {
			binder.registerCustomEditor(long.class, editor((text) -> Long.parseLong(text) + 1000));
			binder.registerCustomEditor(int.class, editor((text) -> Integer.parseInt(text) + 1000));
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class OwnAdapter implements WebMvcRegistrations {

		@Override
		public RequestMappingHandlerAdapter getRequestMappingHandlerAdapter() {
			return new RequestMappingHandlerAdapter() {
				@Override
				protected InitBinderDataBinderFactory createDataBinderFactory(List<InvocableHandlerMethod> methods) {
					return new ServletRequestDataBinderFactory(methods, (binder) -> {
						getWebBindingInitializer().initBinder(binder);
						binder.registerCustomEditor(long.class, editor((text) -> Long.parseLong(text) + 5));
					});
				}
			};
		}

	}

	private static PropertyEditor editor(Function<String, Object> parser) {
		return new PropertyEditorSupport() {
			@Override
			public void setAsText(String text) {
				setValue(parser.apply(text));
			}
		};
	}

	@RestController
	static class Wrong {

		@AuthorizeRequest("#id == 'x'")
		@GetMapping("/two/{id}")
		void two(@RequestParam String id) {
		}

		@AuthorizeRequest("#id == 'x'")
		@GetMapping({ "/with/{id}", "/without" })
		void some() {
		}

		@AuthorizeRequest("#idd == 1")
		@GetMapping("/typo/{id}")
		void typo(@PathVariable long id, @RequestParam("p") int page, Model model) {
		}

		@AuthorizeRequest("#id == 1")
		@GetMapping("/none")
		void none() {
		}

		@AuthorizeRequest("#id != 1")
		@GetMapping("/text/{id}")
		void text() {
		}

	}

}
