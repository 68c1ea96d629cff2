package com.example.shop;

import org.springframework.security.core.Authentication;
import org.springframework.stereotype.Component;

@Component
class Orders {

	public boolean owns(Authentication caller, long id) {
		return id == 1 && caller.getName().equals("user");
	}

}
