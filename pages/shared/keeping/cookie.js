function keep({ name, key, mark, offered, seconds }) {
  const entry = document.cookie.split("; ").find((each) => each.startsWith(`${name}=`));
  const held = entry?.slice(name.length + 1).split(".")[0];

  // Another tab was given a key after this one connected: join it. Once only, as a proxy may be dropping cookies.
  const isOvertaken = held && held !== key && held !== offered;
  if (isOvertaken && !mark && sessionStorage.getItem(name) !== held) {
    sessionStorage.setItem(name, held);
    location.reload();
    return;
  }

  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `${name}=${key}${mark}; Path=/; Max-Age=${seconds}; SameSite=Strict${secure}`;
}
