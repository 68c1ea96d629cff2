package io.github.authorizerequest.sample;

import io.github.authorizerequest.AuthorizeRequest;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;

import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/**
 * A rule on a request's body: nobody signs a note with another's name.
 */
@RestController
class NoteController {

	@AuthorizeRequest("hasRole('USER') and #note.owner == authentication.name")
	@PostMapping("/notes")
	Note sign(@Valid @RequestBody Note note) {
		return note;
	}

	/**
	 * A signed note.
	 *
	 * @param owner who signs it
	 * @param text what it says
	 */
	public record Note(@NotBlank String owner, @NotBlank String text) {
	}

}
