package org.pathproof.agent.survey;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/**
 * FRR's own part of a survey.
 *
 * @param modules those that bgpd has loaded, such as {@code rpki}; null if unknown
 * @param bmpStations where it sends BMP, as {@code HOST:PORT}
 * @param prePolicy the families of which BMP gets the pre-policy view
 * @param withoutLargeCommunities the sessions with {@code send-community large} off
 */
public record FrrSetup(
    @Nullable Set<String> modules,
    List<String> bmpStations,
    Set<Family> prePolicy,
    Map<String, RouteMap> routeMaps,
    Set<IpAddress> agentSessions,
    List<String> withoutLargeCommunities)
    implements Survey.Dialect {}
