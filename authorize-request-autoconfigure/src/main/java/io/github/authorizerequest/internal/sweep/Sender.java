package io.github.authorizerequest.internal.sweep;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;

import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.mock.web.MockAsyncContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.mock.web.MockHttpSession;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.test.context.TestSecurityContextHolder;
import org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors;
import org.springframework.security.web.FilterChainProxy;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.MvcResult;
import org.springframework.test.web.servlet.request.AbstractMockHttpServletRequestBuilder;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.request.RequestPostProcessor;
import org.springframework.util.ClassUtils;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/**
 * Sends one request at a time, on the test's own thread so that it sees the test's
 * transaction.
 */
final class Sender implements AutoCloseable {

	private static final boolean SECURITY_TEST = ClassUtils.isPresent(
			"org.springframework.security.test.context.TestSecurityContextHolder", Sender.class.getClassLoader());

	private static final long ANSWER_MILLIS = 5_000;

	private static final long STREAM_MILLIS = 250;

	private static final Pattern IDS = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}|\\d+");

	private final MockMvc mvc;

	private final Plan plan;

	private final String contextPath;

	private final SecurityContextHolderStrategy holder;

	private final SecurityContext testsOwn;

	private @Nullable String login;

	Sender(MockMvc mvc, Plan plan, ApplicationContext context) {
		this.mvc = mvc;
		this.plan = plan;
		this.contextPath = context.getEnvironment()
			.getProperty("server.servlet.context-path", "")
			.replaceFirst("/$", "");
		this.holder = context.getBeanProvider(SecurityContextHolderStrategy.class)
			.getIfUnique(SecurityContextHolder::getContextHolderStrategy);
		this.testsOwn = SECURITY_TEST ? SecurityTest.context() : this.holder.getContext();
	}

	/**
	 * Asks for a path that no application has, to see whether Spring Security's filter
	 * runs, and where it sends a guest.
	 */
	boolean meetsSecurity() {
		AtomicBoolean met = new AtomicBoolean();
		forget();
		try {
			this.login = this.mvc.perform((server) -> new MockHttpServletRequest(server, "GET", "/access-sweep-probe") {
				@Override
				public void setAttribute(String name, @Nullable Object value) {
					met.compareAndSet(false, name.startsWith(FilterChainProxy.class.getName()));
					super.setAttribute(name, value);
				}
			}).andReturn().getResponse().getRedirectedUrl();
		}
		catch (Exception ex) {
			this.login = null;
		}
		return met.get();
	}

	Answer send(SweptRoute route, RequestPostProcessor caller) {
		forget();
		AbstractMockHttpServletRequestBuilder<?> request = route.request(this.contextPath).with((built) -> {
			built.setSession(new MockHttpSession(built.getServletContext()));
			return built;
		}).with(caller);
		try {
			MvcResult result = this.mvc
				.perform(SECURITY_TEST ? request.with(SecurityTest.csrf(route.isWrite())) : request)
				.andReturn();
			return result.getRequest().isAsyncStarted() ? await(result) : answer(result, result.getHandler() != null);
		}
		catch (Exception ex) {
			Throwable cause = NestedExceptionUtils.getMostSpecificCause(ex);
			return new Answer(0, "exception " + cause.getClass().getSimpleName(),
					Objects.toString(cause.getMessage(), ""));
		}
	}

	private Answer await(MvcResult started) throws Exception {
		boolean stream = started.getResponse().getContentType() != null
				|| (started.getHandler() instanceof HandlerMethod handler
						&& isStream(ResolvableType.forMethodParameter(handler.getReturnType())));
		try {
			started.getAsyncResult(stream ? STREAM_MILLIS : ANSWER_MILLIS);
		}
		catch (IllegalStateException ex) {
			Answer sofar = (stream || started.getResponse().isCommitted())
					? new Answer(started.getResponse().getStatus(), "", "") : Answer.none("no answer");
			if (started.getRequest().getAsyncContext() instanceof MockAsyncContext async) {
				for (AsyncListener listener : List.copyOf(async.getListeners())) {
					listener.onTimeout(new AsyncEvent(async));
				}
				async.complete();
			}
			return sofar;
		}
		return answer(this.mvc.perform(MockMvcRequestBuilders.asyncDispatch(started)).andReturn(), true);
	}

	private static boolean isStream(ResolvableType type) {
		Class<?> body = (HttpEntity.class.isAssignableFrom(type.toClass()) ? type.getGeneric() : type).toClass();
		return ResponseBodyEmitter.class.isAssignableFrom(body) || StreamingResponseBody.class.isAssignableFrom(body);
	}

	private Answer answer(MvcResult result, boolean reachedMvc) throws IOException {
		MockHttpServletResponse response = result.getResponse();
		int status = response.getStatus();
		if (status / 100 == 3) {
			String location = Objects.toString(response.getHeader(HttpHeaders.LOCATION), "");
			boolean toLogin = !reachedMvc || location.matches("[^?]*/login([?;].*)?")
					|| (this.login != null && location.endsWith(this.login));
			return new Answer(status, toLogin ? Answer.LOGIN : (this.plan.refusal.test(location) ? Answer.REFUSED : ""),
					IDS.matcher(location).replaceAll("0"));
		}
		boolean refused = status / 100 == 2
				&& this.plan.refusal.test(response.getContentAsString(StandardCharsets.UTF_8));
		return new Answer(status, refused ? Answer.REFUSED : "", "");
	}

	private void forget() {
		this.holder.clearContext();
		if (SECURITY_TEST) {
			SecurityTest.forget();
		}
	}

	@Override
	public void close() {
		this.holder.setContext(this.testsOwn);
		if (SECURITY_TEST) {
			SecurityTest.restore(this.testsOwn);
		}
	}

	/**
	 * Keeps the classes of spring-security-test from being loaded where it is absent.
	 */
	private static final class SecurityTest {

		static SecurityContext context() {
			return TestSecurityContextHolder.getContext();
		}

		static void forget() {
			TestSecurityContextHolder.clearContext();
		}

		static void restore(SecurityContext context) {
			TestSecurityContextHolder.setContext(context);
		}

		// Each way to check a token takes it as a parameter. A page that is read only
		// needs one to show.
		static RequestPostProcessor csrf(boolean write) {
			return write ? SecurityMockMvcRequestPostProcessors.csrf()
					: SecurityMockMvcRequestPostProcessors.csrf().asHeader();
		}

	}

}
