package io.github.authorizerequest.howto;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.Test;

import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.core.Authentication;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;

class NotFoundTests {

	@Test
	void anothersOrderIsAnsweredAsAMissingOne() {
		try (App app = App.of(Orders.class, OrderController.class).start()) {
			app.allows("alice as USER", "/orders/1");
			app.stops(404, "bob as USER", "/orders/1");
			app.stops(404, "bob as USER", "/orders/99");
			app.denies(App.ANONYMOUS, "/orders/1");
		}
	}

	@Test
	void anExceptionHandlerForDenialsComesFirst() {
		try (App app = App.of(Orders.class, OrderController.class, DenialAdvice.class).start()) {
			app.stops(403, "bob as USER", "/orders/1");
		}
	}

	@ResponseStatus(HttpStatus.NOT_FOUND)
	static class NoSuchOrder extends AccessDeniedException {

		NoSuchOrder() {
			super("No such order");
		}

	}

	@Component("orders")
	static class Orders {

		public boolean canSee(Authentication caller, long id) {
			if (!owns(caller, id)) {
				throw new NoSuchOrder();
			}
			return true;
		}

		private boolean owns(Authentication caller, long id) {
			return id == 1 && caller.getName().equals("alice");
		}

	}

	@RestController
	static class OrderController {

		@AuthorizeRequest("@orders.canSee(authentication, #id)")
		@GetMapping("/orders/{id}")
		Order show(@PathVariable long id) {
			return new Order(id, Handlers.ran());
		}

	}

	record Order(long id, String item) {
	}

	@RestControllerAdvice
	static class DenialAdvice {

		@ExceptionHandler(AccessDeniedException.class)
		ProblemDetail denied() {
			return ProblemDetail.forStatus(HttpStatus.FORBIDDEN);
		}

	}

}
