package io.github.authorizerequest.howto;

import java.util.List;
import java.util.Map;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.Test;

import org.springframework.security.core.Authentication;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

class OwnerTests {

	@Test
	void anOrderIsShownToItsOwnerAndToAnAdmin() {
		try (App app = App.of(OrderRepository.class, Orders.class, OrderController.class).start()) {
			app.guards("/orders/1", "alice as USER", "bob as USER");
			app.allows("bob as ADMIN", "/orders/1");
			app.denies(App.ANONYMOUS, "/orders/1");
		}
	}

	@Test
	void aListIsDeniedIfOneOfItsIdsIsSomeoneElses() {
		try (App app = App.of(OrderRepository.class, Orders.class, OrderController.class).start()) {
			app.allows("alice as USER", "POST /orders/cancel [1,2]", "Content-Type", "application/json");
			app.denies("alice as USER", "POST /orders/cancel [1,3]", "Content-Type", "application/json");
			app.allows("bob as USER", "POST /orders/cancel []", "Content-Type", "application/json");
		}
	}

	@Test
	void aListForAMethodThatTakesOneIdStopsStartUp() {
		assertThat(App.of(OrderRepository.class, Orders.class, FirstIdOnly.class).refusal())
			.contains("owns(Authentication, long)");
	}

	@Component("orders")
	static class Orders {

		private final OrderRepository repository;

		Orders(OrderRepository repository) {
			this.repository = repository;
		}

		public boolean owns(Authentication caller, long id) {
			return this.repository.existsByIdAndOwner(id, caller.getName());
		}

		public boolean ownsAll(Authentication caller, List<Long> ids) {
			return ids.stream().allMatch((id) -> owns(caller, id));
		}

	}

	@RestController
	static class OrderController {

		@AuthorizeRequest("hasRole('ADMIN') or @orders.owns(authentication, #id)")
		@GetMapping("/orders/{id}")
		Order show(@PathVariable long id) {
			return new Order(id, Handlers.ran());
		}

		@AuthorizeRequest("@orders.ownsAll(authentication, #ids)")
		@PostMapping("/orders/cancel")
		void cancel(@RequestBody List<Long> ids) {
			Handlers.ran();
		}

	}

	@RestController
	static class FirstIdOnly {

		@AuthorizeRequest("@orders.owns(authentication, #ids)")
		@PostMapping("/orders/cancel")
		void cancel(@RequestBody List<Long> ids) {
		}

	}

	record Order(long id, String item) {
	}

	static class OrderRepository {

		private final Map<Long, String> owners = Map.of(1L, "alice", 2L, "alice", 3L, "bob");

		boolean existsByIdAndOwner(long id, String owner) {
			return owner.equals(this.owners.get(id));
		}

	}

}
