using SmurfGen.Core.Text;

namespace SmurfGen.Core.Backends.Software;

/// <summary>
/// Names for a model's file that can be imported or included, and that hide nothing of the language's.
/// </summary>
internal static class ModelNames
{
    // NumPy and the standard library, but for a few modules that nothing else imports, such as wave.
    private static readonly HashSet<string> PythonModules = Words.Set("""
        abc aifc annotationlib argparse array ast asynchat asyncio asyncore atexit audioop base64 bdb binascii bisect
        builtins bz2 calendar cgi cgitb cmath cmd code codecs codeop collections colorsys compileall compression
        concurrent configparser contextlib contextvars copy copyreg cProfile crypt csv ctypes curses dataclasses
        datetime dbm decimal difflib dis distutils doctest email encodings ensurepip enum errno faulthandler fcntl
        filecmp fileinput fnmatch fractions ftplib functools gc genericpath getopt getpass gettext glob graphlib grp
        gzip hashlib heapq hmac html http idlelib imaplib imghdr imp importlib inspect io ipaddress itertools json
        keyword lib2to3 linecache locale logging lzma mailbox mailcap marshal math mimetypes mmap modulefinder msilib
        msvcrt multiprocessing netrc nis nntplib nt ntpath nturl2path numbers numpy opcode operator optparse os
        ossaudiodev pathlib pdb pickle pickletools pipes pkgutil platform plistlib poplib posix posixpath pprint profile
        pstats pty pwd pyclbr pydoc pyexpat queue quopri random re readline reprlib resource rlcompleter runpy sched
        secrets select selectors shelve shlex shutil signal site smtpd smtplib sndhdr socket socketserver spwd sqlite3
        ssl stat statistics string stringprep struct subprocess sunau symtable sys sysconfig syslog tabnanny tarfile
        telnetlib tempfile termios textwrap threading time timeit tkinter token tokenize tomllib trace traceback
        tracemalloc tty turtle turtledemo types typing unicodedata unittest urllib uu uuid venv warnings weakref
        webbrowser winreg winsound wsgiref xdrlib xml xmlrpc zipapp zipfile zipimport zlib zoneinfo
        """);

    // The standard headers, and the system's that they include. Some file systems ignore case.
    private static readonly HashSet<string> CHeaders = Words.Set("""
        alloca assert complex ctype endian errno features fenv float inttypes iso646 limits locale malloc math memory
        pthread sched setjmp signal stdalign stdarg stdatomic stdbit stdbool stdckdint stddef stdint stdio stdlib
        stdnoreturn string strings tgmath threads time uchar unistd wchar wctype
        """);

    public static HashSet<string> PythonKeywords { get; } = Words.Set("""
        False None True and as assert async await break class continue def del elif else except finally for from global
        if import in is lambda nonlocal not or pass raise return try while with yield
        """);

    public static string ForPython(string module) => Avoiding(
        module, PythonKeywords.Contains(module) || PythonModules.Contains(module)
            || module.StartsWith("__", StringComparison.Ordinal));

    public static string ForC(string module) => Avoiding(module, CHeaders.Contains(module.ToLowerInvariant()));

    private static string Avoiding(string module, bool isTaken) => isTaken ? module + "_smurf" : module;
}
