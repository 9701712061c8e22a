namespace JsonEngine.ClickHouse.Http;

/// <summary>
/// The settings by which a user's profile could change an answer, or lose rows, with no error, and the values that we need.
/// They were picked from all those of ClickHouse 26.7. Limits stay in force: they only have to fail when they are reached.
/// </summary>
internal static class PinnedSettings
{
    public const string SyncShards = "insert_distributed_sync";

    /// <summary>Those that can hide the one row in which a server tells its settings. The releases of 2018 have none of them.</summary>
    public static Dictionary<string, string> ForAsking { get; } = new()
    {
        ["limit"] = "0",
        ["offset"] = "0",
        ["additional_result_filter"] = "",
        ["additional_table_filters"] = "{}",
        ["use_query_cache"] = "0",
    };

    public static Dictionary<string, string> ForQueries { get; } = new(ForAsking)
    {
        // A limit that stops work early, as if that were the end.
        ["read_overflow_mode"] = "throw",
        ["read_overflow_mode_leaf"] = "throw",
        ["group_by_overflow_mode"] = "throw",
        ["sort_overflow_mode"] = "throw",
        ["result_overflow_mode"] = "throw",
        ["timeout_overflow_mode"] = "throw",
        ["timeout_overflow_mode_leaf"] = "throw",
        ["set_overflow_mode"] = "throw",
        ["distinct_overflow_mode"] = "throw",
        ["transfer_overflow_mode"] = "throw",
        ["partial_result_on_first_cancel"] = "0",

        // Some of the rows, or the answers of the shards side by side.
        ["skip_unavailable_shards"] = "0",
        ["distributed_group_by_no_merge"] = "0",
        ["parallel_replicas_count"] = "0",
        ["parallel_replica_offset"] = "0",
        ["parallel_replicas_for_non_replicated_merge_tree"] = "0",
        ["ignore_cold_parts_seconds"] = "0",

        // Rows as they were before a DELETE or an UPDATE.
        ["apply_deleted_mask"] = "1",
        ["apply_patch_parts"] = "1",

        // Another meaning for the same SQL.
        ["empty_result_for_aggregation_by_empty_set"] = "0",
        ["empty_result_for_aggregation_by_constant_keys_on_empty_set"] = "1",
        ["aggregate_functions_null_for_empty"] = "0",
        ["data_type_default_nullable"] = "0",
        ["output_format_float_precision"] = "0",
    };

    // By default a Distributed table acknowledges rows that it has only queued. With these it waits until every shard has stored its own.
    public static Dictionary<string, string> ForInserts { get; } = new()
    {
        [SyncShards] = "1",
        ["skip_unavailable_shards"] = "0",
        ["async_insert"] = "0",
        ["timeout_overflow_mode"] = "throw",
        ["max_partitions_per_insert_block"] = "0",

        // With one token for all inserts, every one after the first is dropped as a repeat.
        ["insert_deduplication_token"] = "",
        ["insert_shard_id"] = "0",
    };
}
