package io.github.authorizerequest.internal.enforce;

import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Spring reuses a handler object, so a forward to the same handler looks like the
 * dispatch that made it. It must be decided by itself.
 */
class SelfForwardTests {

	@ParameterizedTest
	@ValueSource(classes = { UsualMapping.class, HandWrittenMapping.class })
	void eachDispatchIsDecidedOnItsOwnValues(Class<?> mapping) {
		try (App app = serve(Forms.class, mapping)) {
			for (String path : List.of("/value", "/form", "/view", "/included")) {
				assertThat(app.allows("owen as USER", path + "?owner=owen&then=owen").body()).as(path)
					.isEqualTo("owen");
				assertThat(app.send("owen as USER", path + "?owner=owen&then=mallory").runs()).as(path).isZero();
				app.denies("owen as USER", path + "?owner=mallory&then=owen");
			}
		}
	}

	@Test
	void soItIsBesideAnAdapterThatLooksForTheNextOne() {
		try (App app = serve(Notes.class, HandWrittenMapping.class, LookingUp.class)) {
			app.allows("owen as USER", "/value?owner=owen&then=owen");
			app.denies("owen as USER", "/value?owner=owen&then=mallory");
		}
	}

	// The login is stateless, and would not run again for a forward.
	private static App serve(Class<?>... parts) {
		return App.of(parts).with("spring.security.filter.dispatcher-types=request").serve();
	}

	record Form(String[] owner) {

		public String first() {
			return this.owner[0];
		}

	}

	@Controller
	static class Notes {

		@AuthorizeRequest("#owner[0] == authentication.name")
		@GetMapping("/value")
		void value(@RequestParam String[] owner, HttpServletRequest request, HttpServletResponse response)
				throws Exception {
			forwardOnce(owner[0], request, response);
		}

		static void forwardOnce(String owner, HttpServletRequest request, HttpServletResponse response)
				throws Exception {
			if (request.getDispatcherType() == DispatcherType.REQUEST) {
				request.getRequestDispatcher(next(request)).forward(request, response);
			}
			else {
				response.getWriter().write(Handlers.ran(owner));
			}
		}

		static String next(HttpServletRequest request) {
			return request.getRequestURI() + "?owner=" + request.getParameter("then");
		}

	}

	static class Forms extends Notes {

		@AuthorizeRequest("#form.first() == authentication.name")
		@GetMapping("/form")
		void form(Form form, HttpServletRequest request, HttpServletResponse response) throws Exception {
			forwardOnce(form.first(), request, response);
		}

		@AuthorizeRequest("#form.first() == authentication.name")
		@GetMapping("/view")
		ModelAndView view(Form form, HttpServletRequest request) {
			return (form.owner().length == 1) ? new ModelAndView("forward:" + next(request)) : new ModelAndView(
					(model, ignored, response) -> response.getWriter().write(Handlers.ran(form.first())));
		}

		@AuthorizeRequest("#form.first() == authentication.name")
		@GetMapping("/included")
		void included(Form form, HttpServletRequest request, HttpServletResponse response) throws Exception {
			if (form.owner().length == 1) {
				request.getRequestDispatcher(next(request)).include(request, response);
			}
			else {
				response.getWriter().write(Handlers.ran(form.first()));
			}
		}

	}

	static class UsualMapping {

	}

	@Order(-1)
	record HandWrittenMapping(RequestMappingHandlerMapping stock) implements HandlerMapping {

		@Override
		public HandlerExecutionChain getHandler(HttpServletRequest request) throws Exception {
			HandlerExecutionChain chain = this.stock.getHandler(request);
			return (chain != null) ? new HandlerExecutionChain(chain.getHandler()) : null;
		}

	}

}
