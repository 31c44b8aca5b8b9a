package org.pathproof.journal;

import java.util.List;
import org.pathproof.checks.alert.Incident;

/** An incident, the routers that saw it, and whether its opening has been given to the sinks. */
public record IncidentState(Incident incident, List<String> routers, boolean announced) {}
