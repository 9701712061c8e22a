using JsonEngine.Generators.Model;
using JsonEngine.Generators.Parsing;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>Holds a project's schemas to the copies in its <c>JsonEngineBaseline</c> folder, under which data has been stored.</summary>
internal static class BaselineCheck
{
    public static EquatableArray<Problem> Run(IEnumerable<ParsedFile> baselineFiles, IEnumerable<ParsedFile> files, ProjectOptions options)
    {
        var baseline = new ProjectSchemas(baselineFiles, options);
        var project = new ProjectSchemas(baseline.Roots.Any() ? files : [], options);

        // What is wrong with the project's own files is reported with its types.
        bool isReadable = project.Problems.Count == 0;
        SchemaCompiler oldNodes = new(baseline.Registry), newNodes = new(project.Registry);
        foreach (var old in baseline.Roots.Where(baseline.IsSound))
        {
            var file = baseline.FileOf(old);
            var current = project.Roots.Select(root => (Root: root, Shared: SharedSegments(file, project.FileOf(root))))
                .Where(candidate => candidate.Shared > 0).OrderByDescending(candidate => candidate.Shared).FirstOrDefault().Root;
            if (current is null && isReadable)
            {
                baseline.Report(old, Problems.BreakingChange,
                    $"No JsonEngineSchema item is named {file.Segments[^1]} any more, so nothing reads its events.");
            }
            else if (current is not null && project.IsSound(current))
            {
                foreach (var change in SchemaComparison.Compare(oldNodes.Compile(old), newNodes.Compile(current)))
                {
                    baseline.Report(
                        MetaSchemas.Holds(change.Place) ? current : change.Place,
                        change.IsOfUnnamedKey ? Problems.NewKey : Problems.BreakingChange,
                        $"{change} Events that were stored under the baseline's {file.Segments[^1]} may break.");
                }
            }
        }

        return [.. baseline.Problems.Distinct()];
    }

    private static int SharedSegments(SchemaFile first, SchemaFile second) =>
        Enumerable.Reverse(first.Segments).Zip(Enumerable.Reverse(second.Segments), (a, b) => a == b).TakeWhile(same => same).Count();
}
