package io.github.authorizerequest.internal.review;

import java.util.ArrayList;
import java.util.List;

import io.github.authorizerequest.internal.findings.Findings;
import io.github.authorizerequest.internal.findings.Found;
import io.github.authorizerequest.internal.map.AccessMapper;

/**
 * Runs each check of the review on one map.
 */
public final class Reviewer {

	private final AccessMapper mapper;

	public Reviewer(AccessMapper mapper) {
		this.mapper = mapper;
	}

	/**
	 * Reviews a map whose columns are the application's authorities, not named callers.
	 */
	public Findings review(AccessMapper.Model model) {
		List<Found> found = new ArrayList<>();
		found.addAll(new BrokenRules(this.mapper.language()).in(model.routes()));
		found.addAll(NotEnforced.in(model.routes()));
found.addAll(OddPermissions.in(model.routes()));
return new Findings(found, List.of(), SharedAnnotations::suggestion);
	}

}
