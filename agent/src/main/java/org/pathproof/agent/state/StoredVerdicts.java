package org.pathproof.agent.state;

import java.util.Map;
import org.pathproof.model.Prefix;
import org.pathproof.policy.restart.Memo;

/**
 * What an earlier run left of one router.
 *
 * @param aliveAt when that run last wrote
 */
public record StoredVerdicts(Map<Prefix, Memo> memos, long aliveAt, Checkpoint checkpoint) {}
