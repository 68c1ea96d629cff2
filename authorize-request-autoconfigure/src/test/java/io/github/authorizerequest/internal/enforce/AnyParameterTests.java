package io.github.authorizerequest.internal.enforce;

import java.lang.reflect.Type;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;
import io.github.authorizerequest.support.Reply;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.core.MethodParameter;
import org.springframework.data.domain.Pageable;
import org.springframework.data.web.PageableHandlerMethodArgumentResolver;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.validation.BindingResult;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.SessionAttribute;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdviceAdapter;

import static org.assertj.core.api.Assertions.assertThat;

class AnyParameterTests {

	private static final String[] JSON = { "Content-Type", "application/json" };

	private static App app;

	@BeforeAll
	static void start() {
		app = App.of(Notes.class, Resolvers.class, DenialFixtures.CatchAll.class).serve();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@ParameterizedTest
	@ValueSource(strings = { "/body", "/errors", "/async", "/entity", "/both/owen" })
	void aRuleReadsTheBodyOnce(String path) {
		int reads = app.bean(Resolvers.class).reads.get();
		assertThat(app.allows("owen as USER", "POST " + path + " " + note("owen", "hi"), JSON).body())
			.isEqualTo("owen");
		app.denies("mallory as USER", "POST " + path + " " + note("owen", "hi"), JSON);
		assertThat(app.bean(Resolvers.class).reads).hasValue(reads + 2);
	}

	@Test
	void aCallerWithoutTheRoleIsDeniedBeforeTheBodyIsRead() {
		int reads = app.bean(Resolvers.class).reads.get();
		app.denies("owen as GUEST", "POST /body " + note("owen", "hi"), JSON);
		app.denies(App.ANONYMOUS, "POST /body {", JSON);
		assertThat(app.bean(Resolvers.class).reads).hasValue(reads);
	}

	@Test
	void validationWorksAsWithoutARule() {
		assertThat(app.send("owen as USER", "POST /body " + note("owen", ""), JSON))
			.extracting(Reply::body, Reply::runs)
			.containsExactly("all is well", 0);
		assertThat(app.allows("owen as USER", "POST /errors " + note("owen", ""), JSON).body()).isEqualTo("text");
		app.denies("mallory as USER", "POST /errors " + note("owen", ""), JSON);
	}

	@Test
	void underMethodValidationTheRuleSeesABodyThatIsNotYetValidated() {
		app.denies("mallory as USER", "POST /constrained/1 " + note("owen", ""), JSON);
		assertThat(app.send("owen as USER", "POST /constrained/1 " + note("owen", ""), JSON).runs()).isZero();
		app.allows("owen as USER", "POST /constrained/1 " + note("owen", "hi"), JSON);
	}

	@Test
	void theRuleAndTheHandlerGetTheSameObjects() {
		assertThat(app.allows("owen as USER", "POST /same?tags=a " + note("owen", "hi"), JSON).body())
			.isEqualTo("true");
		assertThat(app.allows("owen as USER", "/same?tags=a").body()).isEqualTo("true");
	}

	@ParameterizedTest
	@ValueSource(strings = { "/form?owner=owen", "/bare?name=owen", "/attribute?who=owen", "/session?who=owen",
			"/principal", "/page?size=5", "/own?who=owen" })
	void aRuleNamesAnyOtherParameter(String path) {
		app.guards(path, "owen as USER", "mallory as USER");
		app.denies(App.ANONYMOUS, path);
	}

	@Test
	void aRuleNamesAPart() {
		String body = "--b\r\nContent-Disposition: form-data; name=note\r\nContent-Type: application/json\r\n\r\n"
				+ note("owen", "hi") + "\r\n--b--\r\n";
		app.allows("owen as USER", "POST /part " + body, "Content-Type", "multipart/form-data; boundary=b");
		app.denies("mallory as USER", "POST /part " + body, "Content-Type", "multipart/form-data; boundary=b");
	}

	@Test
	void aParameterAfterTheNamedOnesIsNotReadForADeniedCaller() {
		app.denies("mallory as USER", "POST /principal-first {", JSON);
		app.allows("owen as USER", "POST /principal-first " + note("owen", "hi"), JSON);
	}

	@Test
	void linksAndTheMapDoNotGuessAValue() {
		assertThat(app.rules().canAccess(HeaderLogin.caller("owen as USER"), "POST", "/body")).isFalse();
		assertThat(app.rules().canAccess(HeaderLogin.caller("owen as USER"), "GET", "/form?owner=owen")).isFalse();
		assertThat(app.rules().canAccess(HeaderLogin.caller("owen as ADMIN"), "GET", "/form")).isTrue();
		AccessMap.Route body = app.rules()
			.accessMap()
			.routes()
			.stream()
			.filter((route) -> route.path().equals("/body"))
			.findFirst()
			.orElseThrow();
		assertThat(body.access().get("USER").verdict()).isEqualTo(AccessMap.Verdict.DEPENDS);
		assertThat(body.access().get("ADMIN").verdict()).isEqualTo(AccessMap.Verdict.DENIED);
	}

	@Test
	void startUpChecksTheNames() {
		assertThat(App.of(Mistaken.class).refusal()).contains("this handler has #note, #page; did you mean note?")
			.contains("stands for two different values")
			.contains("MVC resolves no value for this parameter");
	}

	private static String note(String owner, String text) {
		return "{\"owner\":\"" + owner + "\",\"text\":\"" + text + "\"}";
	}

	public record Note(String owner, @NotBlank String text) {
	}

	public record Who(String name) {
	}

	@RestController("notes")
	@AuthorizeRequest("hasRole('USER') and #note.owner == authentication.name")
	static class Notes {

		private volatile List<Object> seen;

		public boolean sees(Object first, Object second) {
			this.seen = List.of(first, second);
			return true;
		}

		@PostMapping("/body")
		String body(@Valid @RequestBody Note note) {
			return Handlers.ran(note.owner());
		}

		@PostMapping("/constrained/{id}")
		String constrained(@Valid @RequestBody Note note, @Positive @PathVariable int id) {
			return Handlers.ran();
		}

		@PostMapping("/errors")
		String errors(@Valid @RequestBody Note note, BindingResult errors) {
			return Handlers.ran(errors.hasErrors() ? errors.getFieldError().getField() : note.owner());
		}

		@PostMapping("/async")
		Callable<String> async(@RequestBody Note note) {
			return () -> Handlers.ran(note.owner());
		}

		@PostMapping("/part")
		String part(@RequestPart Note note) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#entity.body.owner == authentication.name")
		@PostMapping("/entity")
		String entity(HttpEntity<Note> entity) {
			return Handlers.ran(entity.getBody().owner());
		}

		@AuthorizeRequest("#note.owner == #name and #name == authentication.name")
		@PostMapping("/both/{name}")
		String both(@RequestBody Note note, @PathVariable String name) {
			return Handlers.ran(name);
		}

		@AuthorizeRequest("@notes.sees(#note, #tags)")
		@PostMapping("/same")
		String same(@RequestParam List<String> tags, @RequestBody Note note) {
			return Handlers.ran(this.seen.get(0) == note && this.seen.get(1) == tags);
		}

		@AuthorizeRequest("@notes.sees(#tags, #tags)")
		@GetMapping("/same")
		String same(@RequestParam List<String> tags) {
			return Handlers.ran(this.seen.get(0) == tags);
		}

		@AuthorizeRequest("hasRole('ADMIN') or #note.owner == authentication.name")
		@GetMapping("/form")
		String form(Note note) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#name == authentication.name")
		@GetMapping("/bare")
		String bare(String name) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#who == authentication.name")
		@GetMapping("/attribute")
		String attribute(@RequestAttribute String who) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#who == authentication.name")
		@GetMapping("/session")
		String session(@SessionAttribute String who) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#user.username == 'owen'")
		@GetMapping("/principal")
		String principal(@AuthenticationPrincipal UserDetails user) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#user.username == 'owen'")
		@PostMapping("/principal-first")
		String principalFirst(@AuthenticationPrincipal UserDetails user, @RequestBody Note note) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#page.pageSize <= (authentication.name == 'owen' ? 5 : 4)")
		@GetMapping("/page")
		String page(Pageable page) {
			return Handlers.ran();
		}

		@AuthorizeRequest("#who.name == authentication.name")
		@GetMapping("/own")
		String own(Who who) {
			return Handlers.ran();
		}

	}

	@RestController
	static class Mistaken {

		@AuthorizeRequest("#noe.owner == 'owen'")
		@PostMapping("/misspelt")
		void misspelt(@RequestBody Note note, Pageable page) {
		}

		@AuthorizeRequest("#name == 'owen'")
		@GetMapping("/{name}")
		void ambiguous(String name) {
		}

		@AuthorizeRequest("#handler == null")
		@GetMapping("/unresolved")
		void unresolved(@Nullable HandlerMethod handler) {
		}

	}

	@ControllerAdvice
	static class Resolvers extends RequestBodyAdviceAdapter
			implements WebMvcConfigurer, HandlerInterceptor, HandlerMethodArgumentResolver {

		final AtomicInteger reads = new AtomicInteger();

		@Override
		public boolean supports(MethodParameter parameter, Type type,
				Class<? extends HttpMessageConverter<?>> converter) {
			return true;
		}

		@Override
		public HttpInputMessage beforeBodyRead(HttpInputMessage body, MethodParameter parameter, Type type,
				Class<? extends HttpMessageConverter<?>> converter) {
			this.reads.incrementAndGet();
			return body;
		}

		@Override
		public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
			resolvers.addAll(List.of(this, new PageableHandlerMethodArgumentResolver()));
		}

		@Override
		public boolean supportsParameter(MethodParameter parameter) {
			return parameter.getParameterType() == Who.class;
		}

		@Override
		public Object resolveArgument(MethodParameter parameter, ModelAndViewContainer model, NativeWebRequest request,
				WebDataBinderFactory binders) {
			return new Who(request.getParameter("who"));
		}

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(this).addPathPatterns("/attribute", "/session");
		}

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
			request.setAttribute("who", request.getParameter("who"));
			request.getSession().setAttribute("who", request.getParameter("who"));
			return true;
		}

	}

}
