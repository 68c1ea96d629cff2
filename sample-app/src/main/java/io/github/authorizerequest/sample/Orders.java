package io.github.authorizerequest.sample;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

import org.springframework.security.core.Authentication;
import org.springframework.stereotype.Component;

@Component
class Orders {

	private final Map<Long, Order> orders = new ConcurrentHashMap<>();

	private final AtomicLong ids = new AtomicLong();

	Orders() {
		add("user", "Notebook", 2);
		add("manager", "Whiteboard", 1);
	}

	public boolean owns(Authentication caller, long id) {
		return find(id).filter((order) -> order.owner().equals(caller.getName())).isPresent();
	}

	Optional<Order> find(long id) {
		return Optional.ofNullable(this.orders.get(id));
	}

	Order add(String owner, String item, int quantity) {
		Order order = new Order(this.ids.incrementAndGet(), owner, item, quantity);
		this.orders.put(order.id(), order);
		return order;
	}

	record Order(long id, String owner, String item, int quantity) {
	}

}
