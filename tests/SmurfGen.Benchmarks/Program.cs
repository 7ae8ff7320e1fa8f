using SmurfGen.Benchmarks;
using SmurfGen.Core.Functions.Requirements;

Dictionary<string, Action> parts = new()
{
    ["accuracy"] = AccuracyTables.Print,
    ["family"] = WithYosys(() => FamilyTables.Print("Reference functions", FamilyTables.Reference)),
    ["others"] = WithYosys(() => FamilyTables.Print("Other functions", FamilyTables.Others)),
    ["last-bit"] = WithYosys(LastBitTables.Print),
    ["jobs"] = WithYosys(JobTables.Print),
    ["whole"] = WithYosys(WholeTables.Print),
    ["pipelines"] = WithYosys(PipelineTables.Print),
    ["estimates"] = WithYosys(DeviceFit.Check),
    ["device-fit"] = WithYosys(DeviceFit.Fit),
    ["search"] = () => Array.ForEach((Objective?[])[null, Objective.Area], cost => SearchTables.Print(cost)),
    ["area"] = WithYosys(AreaModelFit.Check),
    ["area-fit"] = WithYosys(AreaModelFit.Fit),
    ["tuning"] = TuningCost.Print,
    ["build"] = BuildTime.Print,
    ["tables"] = TableCost.Print,
    ["data"] = DataCost.Print,
    ["speed"] = SpeedRuns.Print,
};

if (args is [Child.Flag, string job, string argument])
{
    Child.Serve(job, argument);
    return 0;
}

if (args.FirstOrDefault(name => !parts.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no part '{unknown}'. Name any of {string.Join(", ", parts.Keys)}, or none for all.");
    return 2;
}

foreach (string name in args.Length > 0 ? args : [.. parts.Keys])
{
    parts[name]();
}

return 0;

static Action WithYosys(Action part) => Programs.SkipReason(["yosys", Synthesis.Liberty]) is { } reason
    ? () => Console.WriteLine($"\nNo areas: {reason} Install yosys and qflow-tech-osu018.")
    : part;
