package io.github.authorizerequest.sample;

import java.security.Principal;

import io.github.authorizerequest.AuthorizeRequest;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;

import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/orders")
class OrderController {

	private final Orders orders;

	OrderController(Orders orders) {
		this.orders = orders;
	}

	@AuthorizeRequest("hasRole('ADMIN') or @orders.owns(authentication, #id)")
	@GetMapping("/{id}")
	ResponseEntity<Orders.Order> show(@PathVariable long id) {
		return ResponseEntity.of(this.orders.find(id));
	}

	@AuthorizeRequest("hasRole('MANAGER')")
	@PostMapping
	@ResponseStatus(HttpStatus.CREATED)
	Orders.Order create(@Valid @RequestBody NewOrder order, Principal caller) {
		return this.orders.add(caller.getName(), order.item(), order.quantity());
	}

	record NewOrder(@NotBlank String item, @Positive int quantity) {
	}

}
