package io.github.authorizerequest.sample;

import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.stereotype.Service;
import org.springframework.web.servlet.ModelAndView;

@Service
class PageService {

	@PreAuthorize("hasRole('USER')")
	ModelAndView forUsers() {
		return Page.guardedBy("method security", "USER");
	}

	@PreAuthorize("hasRole('MANAGER')")
	ModelAndView forManagers() {
		return Page.guardedBy("method security", "MANAGER");
	}

	@PreAuthorize("hasRole('ADMIN')")
	ModelAndView forAdmins() {
		return Page.guardedBy("method security", "ADMIN");
	}

}
