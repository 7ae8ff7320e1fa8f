namespace SmurfGen.Testing;

/// <summary>A fact that is skipped, visibly, when one of the programs is not installed.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class FactNeedingAttribute : FactAttribute
{
    public FactNeedingAttribute(params string[] programs) => Skip = Programs.SkipReason(programs);
}

/// <summary>A theory that is skipped, visibly, when one of the programs is not installed.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(params string[] programs) => Skip = Programs.SkipReason(programs);
}
