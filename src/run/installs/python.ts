// No variable sends pip's installs elsewhere and yet leaves a page's own virtual environment alone. So a run has an
// environment of its own on top of the machine's `python3`, and scripts that stand in for Python, pip and uv lead to it.
import { shellQuote } from '../../bash/quote.js'

/** Where the stand-ins are, under the run's folder for Python. uv has its own, since it must still find the others. */
export const STAND_INS = ['stand-ins/uv', 'stand-ins/python']
export const ENVIRONMENT = 'environment'

/** Python text that makes the environment. Two commands of a pipe may both try, so it gets its name when it is whole. */
const MAKE = `
import glob, os, site, sys, venv
final = sys.argv[1]
draft = "%s-%d" % (final, os.getpid())
venv.create(draft, system_site_packages=True, symlinks=True)
for script in glob.glob(glob.escape(draft) + "/bin/[Aa]ctivate*"):
    os.remove(script)
packages = glob.glob(glob.escape(draft) + "/lib/*/site-packages")[0]
of_user = site.getusersitepackages()
# The machine's python3 may be that of an environment itself, whose packages are to stay in sight.
with open(packages + "/outer.pth", "w") as file:
    for folder in [of_user] + site.getsitepackages():
        file.write("import site; site.addsitedir(%a)\\n" % folder)
# A tool that the machine has, such as pytest, is to find the plugin that a page installs.
os.makedirs(of_user, exist_ok=True)
with open(of_user + "/installs.pth", "w") as file:
    file.write(final + packages[len(draft):] + "\\n")
os.rename(draft, final)
`

/** What every stand-in runs. It is given its `name`, the `root` folder, and the `first_path` that the shell started with. */
const STAND_IN = `
environment=$root/${ENVIRONMENT}
make_environment() {
  [[ -d $environment ]] || PATH=$first_path python3 -I -c ${shellQuote(MAKE)} "$environment" </dev/null &>/dev/null
}
# The stand-in leaves PATH, or a version manager's shim might come back to it.
run_real() {
  PATH=\${PATH//"$root/stand-ins/$1:"/}
  shift
  hash "$name" 2>/dev/null && exec "$name" "$@"
  echo "bash: $name: command not found" >&2
  exit 127
}

if [[ $name == uv ]]; then
  # With --system, uv would pass over the run's environment.
  if [[ " $* " == *' pip '* && ( " $* " == *' --system '* || $UV_SYSTEM_PYTHON =~ ^(1|[Tt]|[Yy]|[Oo][Nn]) ) ]]; then
    make_environment
    for word; do shift; [[ $word == --system ]] || set -- "$@" "$word"; done
    export VIRTUAL_ENV=$environment UV_SYSTEM_PYTHON=false
  fi
  run_real uv "$@"
fi

make_environment
python=$environment/bin/\${name/#pip/python}
[[ -e $python && $name == pip* ]] && exec "$python" -m pip "$@"
[[ -e $python ]] && exec "$python" "$@"
# Another version of Python installs as with --user. It is called by its path, since pyenv would write new shims.
if [[ "$name $*" =~ ^(pip[0-9.]*|python[0-9.]*\\ -m\\ pip)\\ install ]] &&
  python=$(PATH=$first_path "\${name/#pip/python}" -c 'import sys; print(sys.executable)' 2>/dev/null); then
  [[ $name == pip* ]] || shift 2
  PIP_USER=true PIP_BREAK_SYSTEM_PACKAGES=true PIP_REQUIRE_VIRTUALENV=false exec "$python" -m pip "$@"
fi
run_real python "$@"
`

/**
 * Shell text that writes a stand-in under `$root` for each of these programs that the machine has. It starts no Python:
 * the environment is made when a stand-in first runs.
 * @param expectsUv whether uv needs one though it is not there, since the guide may install it.
 */
export function writingStandIns(expectsUv: boolean): string {
  const script = `'#!%s -p\\nname=%q root=%q first_path=%q\\n. "$root/stand-in"\\n'`
  return `if type -P python3 >/dev/null; then
  command -p mkdir -p ${STAND_INS.map((folder) => `"$root/${folder}"`).join(' ')} || exit
  printf %s ${shellQuote(STAND_IN)} >"$root/stand-in"
  for name in $(compgen -c python; compgen -c pip; ${expectsUv ? 'echo uv' : 'compgen -c uv'}); do
    [[ $name =~ ^(uv|(python|pip)(3(\\.[0-9]+)?)?)$ ]] || continue
    [[ $name == uv ]] && folder=uv || folder=python
    printf ${script} "$BASH" "$name" "$root" "$PATH" >"$root/stand-ins/$folder/$name"
  done
  command -p chmod -R +x "$root/stand-ins" || exit
fi`
}
