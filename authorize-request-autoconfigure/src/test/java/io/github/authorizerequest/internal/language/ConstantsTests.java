package io.github.authorizerequest.internal.language;

import java.util.List;
import java.util.Set;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Judge;
import io.github.authorizerequest.internal.reading.ExpressionReader;
import io.github.authorizerequest.internal.rule.AuthorityNode;
import io.github.authorizerequest.internal.rule.InterpretedNode;
import io.github.authorizerequest.internal.rule.IpNode;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class ConstantsTests {

	private final GenericApplicationContext context = new GenericApplicationContext();

	@BeforeEach
	void start() {
		GenericApplicationContext parent = new GenericApplicationContext();
		parent.registerBean("inherited", Roles.class);
		parent.registerBean("lazy", Roles.class);
		parent.refresh();
		this.context.setParent(parent);
		this.context.registerBean("roles", Roles.class);
		this.context.registerAlias("roles", "alias");
		this.context.registerBean("lazy", Roles.class, (definition) -> definition.setLazyInit(true));
		this.context.registerBean("prototype", Roles.class, (definition) -> definition.setScope("prototype"));
		this.context.registerBean("proxy", Roles.class, () -> (Roles) new ProxyFactory(new Roles()).getProxy());
		this.context.registerBean("made", Maker.class);
		this.context.refresh();
	}

	@ParameterizedTest
	@ValueSource(strings = { "hasRole(T(%Roles).SHARED)", "hasRole(@roles.ADMIN)", "hasRole(@roles.SHARED)",
			"hasRole(@alias.ADMIN)", "hasRole(@inherited.ADMIN)", "hasRole(@proxy.SHARED)", "hasRole(T(%Rank).ADMIN)",
			"hasRole(T(%Rank).ADMIN.name())", "hasAuthority('ROLE_' + @roles.ADMIN)", "hasAnyRole(@roles.ADMIN)" })
	void aConstantCompilesAsItsLiteralDoes(String text) {
		Rule rule = compile(text);
		assertThat(rule.root()).isInstanceOf(AuthorityNode.class);
		assertThat(rule.authorities()).containsExactly("ROLE_ADMIN");
		Formula formula = new ExpressionReader(this.context,
				new RuleLanguage(this.context, new KnownNames(Set.of(), Set.of()), MockHttpServletRequest::new),
				() -> true)
			.ofRule(rule);
		assertThat(new Judge(HeaderLogin.caller("ADMIN"), null).verdict(formula)).isEqualTo(AccessMap.Verdict.ALLOWED);
		assertThat(new Judge(HeaderLogin.caller("USER"), null).verdict(formula)).isEqualTo(AccessMap.Verdict.DENIED);
	}

	@ParameterizedTest
	@ValueSource(strings = { "@roles.changing", "T(%Roles).sharedChanging", "@roles.HIDDEN", "T(%Roles).name",
			"@roles.SEVERAL", "@lazy.ADMIN", "@prototype.ADMIN", "@made.ADMIN", "@roles.ADMIN.toLowerCase()",
			"T(%Rank).ADMIN.toString()", "@roles.ADMIN + #name" })
	void whatMayChangeIsLeftToEachRequest(String argument) {
		Rule rule = compile("hasAnyRole(" + argument + ")");
		assertThat(rule.root()).isInstanceOf(InterpretedNode.class);
		assertThat(rule.authorities()).isEmpty();
		assertThat(this.context.getBeanFactory().containsSingleton("lazy")).isFalse();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			hasRole(@proxy.ADMIN) | as each field of a proxy or a mock is
			hasRole(@roles.EMPTY) | the name is empty
			hasIpAddress(@roles.ADMIN) | not an IP address or range
			hasRole(T(%Broken).ADMIN) | its class cannot be initialized: java.lang.NumberFormatException
			""")
	void anUnusableConstantIsWarnedOf(String text, String warning, CapturedOutput output) {
		assertThat(compile(text).root()).isInstanceOf(InterpretedNode.class);
		assertThat(output).contains("Check the rule of Site", warning);
	}

	@Test
	void anAddressMayBeAConstant() {
		assertThat(compile("hasIpAddress(@roles.OFFICE)").root()).isInstanceOf(IpNode.class);
	}

	@Test
	void theMapHasAConstantsColumnAndAnUnknownOneIsWarnedOfOnce(CapturedOutput output) {
		try (App app = App.of(Pages.class)
			.withBean("roles", Roles.class, new Roles())
			.with("authorize-request.known-roles=USER,ADMINS")
			.start()) {
			app.guards("/a", "ADMIN", "USER");
			app.guards("/b", "USER", "ADMIN");
			AccessMap.Route route = app.rules()
				.accessMap()
				.routes()
				.stream()
				.filter((each) -> each.toString().contains("Pages#a"))
				.findFirst()
				.orElseThrow();
			assertThat(route.access().get("ADMIN").verdict()).isEqualTo(AccessMap.Verdict.ALLOWED);
			assertThat(route.access().get("USER").verdict()).isEqualTo(AccessMap.Verdict.DENIED);
			assertThat(output.getAll())
				.containsOnlyOnce("'ADMIN' is not in authorize-request.known-roles; did you mean ADMINS?");
		}
	}

	private Rule compile(String text) {
		return LanguageFixtures.Site.compile(text.replace("%", ConstantsTests.class.getName() + "$"), this.context);
	}

	enum Rank {

		ADMIN

	}

	static class Roles {

		public static final String SHARED = "ADMIN";

		public static final String name = "ADMIN";

		public static String sharedChanging = "ADMIN";

		public final String ADMIN = "ADMIN";

		public final String HIDDEN = "ADMIN";

		public final String EMPTY = "";

		public final String OFFICE = "10.0.0.0/8";

		public final List<String> SEVERAL = List.of("ADMIN");

		public String changing = "ADMIN";

		public String getHIDDEN() {
			throw new AssertionError("Checking called a bean");
		}

	}

	static class Broken {

		public static final String ADMIN = "ADMIN" + Integer.parseInt("x");

	}

	static class Maker implements FactoryBean<Roles> {

		public final String ADMIN = "not the product's";

		@Override
		public Roles getObject() {
			throw new AssertionError("Checking created a bean");
		}

		@Override
		public Class<?> getObjectType() {
			return Roles.class;
		}

	}

	@RestController
	static class Pages {

		@AuthorizeRequest("hasRole(@roles.ADMIN)")
		@GetMapping("/a")
		String a() {
			return Handlers.ran();
		}

		@AuthorizeRequest("!hasRole(@roles.ADMIN)")
		@GetMapping("/b")
		String b() {
			return Handlers.ran();
		}

	}

}
