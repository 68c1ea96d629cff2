package io.github.authorizerequest.internal.review;

import io.github.authorizerequest.internal.map.MappedRoute;

final class Reach { static String of(MappedRoute r) { return "Anyone TEMP"; } }
