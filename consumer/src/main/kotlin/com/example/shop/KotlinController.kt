package com.example.shop

import io.github.authorizerequest.AuthorizeRequest
import kotlinx.coroutines.delay
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.PathVariable
import org.springframework.web.bind.annotation.RequestParam
import org.springframework.web.bind.annotation.RestController

@RestController
@AuthorizeRequest("hasRole('MANAGER')")
class KotlinController {

	@GetMapping("/kotlin")
	fun plain() = "ran"

	@AuthorizeRequest("@orders.owns(authentication, #id)")
	@GetMapping("/kotlin/{id}")
	suspend fun suspending(@PathVariable id: Long): String {
		delay(10)
		return "ran"
	}

	@AuthorizeRequest("\${paged-rule:permitAll}")
	@GetMapping("/kotlin-paged")
	fun paged(@RequestParam size: Int = 20) = "ran with $size"

}
